// How the picture is taken. app/picture/stage.ts lays it out: first the vectors, in this order, and then the rest.
// Places are relative to the tracer's centre, and colours are linear light.

const VECTORS: usize = 208;

/** The ray through a pixel (x, y), counted from the top left, is from EYE along CORNER + x·RIGHT + y·DOWN. */
export const EYE: usize = 0;
export const CORNER: usize = 16;
export const RIGHT: usize = 32;
export const DOWN: usize = 48;
export const SUN: usize = 64;
export const SUNLIGHT: usize = 80;
export const SKYLIGHT: usize = 96;
export const ZENITH: usize = 112;
export const HORIZON: usize = 128;
export const GROUND_ALBEDO: usize = 144;
/** A point's offset from the eye along the first two, over that along the third, is its column and its row of samples. */
export const TO_COLUMN: usize = 160;
export const TO_ROW: usize = 176;
export const TO_DEPTH: usize = 192;

export let stage: usize = 0;
export let width: i32 = 0,
  height: i32 = 0;
/** Minus infinity if there is no ground. */
export let groundLevel: f32 = 0;
export let fill: f32 = 0;
export let hazeDistance: f32 = 0;
/** How far off its surface a ray starts, and how far beyond a hole it starts again. */
export let lift: f32 = 0,
  stepPastHole: f32 = 0;
export let isUnlit: bool = false;
/** Whether rays may pass through some triangles. */
export let isPierced: bool = false;
export let variesLeaves: bool = false;

export function setStage(address: usize): void {
  stage = address;
  const rest = address + VECTORS;
  width = <i32>load<f32>(rest);
  height = <i32>load<f32>(rest, 4);
  groundLevel = load<f32>(rest, 8);
  fill = load<f32>(rest, 12);
  hazeDistance = load<f32>(rest, 16);
  lift = load<f32>(rest, 20);
  stepPastHole = load<f32>(rest, 24);
  isUnlit = load<f32>(rest, 28) != 0;
  isPierced = load<f32>(rest, 32) != 0;
  variesLeaves = load<f32>(rest, 36) != 0;
}

export function staged(vector: usize): v128 {
  return v128.load(stage + vector);
}
