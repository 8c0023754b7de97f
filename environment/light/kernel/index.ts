// The ray kernel, in AssemblyScript. It allocates nothing: every table is laid out by the Tracer in
// memory that all threads share. Globals belong to one thread.

export { castRays } from './cast';
export { emitPhotons, setTallies } from './forward';
export { gatherLight, setSensors } from './gather';
export { setOptics, setScene, setTile } from './scene';
export { setEmitters } from './sources';
export { setScratch } from './traverse';
