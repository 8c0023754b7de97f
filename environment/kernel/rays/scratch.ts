// A thread's own memory, in the order of the variables here. tracing/worker-pool.ts reserves it.

const SPILL_BYTES: usize = 64;
const STACK_BYTES: usize = 8192;
const BEAM_BYTES: usize = 4608;
const ENTRY_BYTES: usize = 14464;
/** As ray.ts lays one out. It is an odd number of cache lines, so that a batch spreads over the cache. */
export const RAY_BYTES: usize = 1344;
export const BATCH_RAYS: usize = 96;
export const NOTE_BYTES: usize = 96;

/** For lanes that are read one by one. */
export let spill: usize = 0;
export let stack: usize = 0;
export let beamMemory: usize = 0;
export let entryMemory: usize = 0;
export let loneRay: usize = 0;
export let batchRays: usize = 0;
/** What a caller must remember of each ray in the batch. */
export let batchNotes: usize = 0;
export let workspace: usize = 0;

export function setScratch(address: usize): void {
  spill = address;
  stack = spill + SPILL_BYTES;
  beamMemory = stack + STACK_BYTES;
  entryMemory = beamMemory + BEAM_BYTES;
  loneRay = entryMemory + ENTRY_BYTES;
  batchRays = loneRay + RAY_BYTES;
  batchNotes = batchRays + BATCH_RAYS * RAY_BYTES;
  workspace = batchNotes + BATCH_RAYS * NOTE_BYTES;
}

export function rayInBatch(index: usize): usize {
  return batchRays + RAY_BYTES * index;
}

/** The workspace starts with 32 bytes for each waveband. */
export function slot(band: i32, field: usize): usize {
  return workspace + 32 * <usize>band + field;
}
