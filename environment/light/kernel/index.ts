// The ray kernel, in AssemblyScript. It allocates nothing: every table is laid out by its caller in
// memory that all threads share. Globals belong to one thread.

export { shadeAlong, shadeFromPoints } from '../../cpfg/kernel/shade';
export { setSpheres } from '../../cpfg/kernel/voxel-walk';
export { castRays } from './cast';
export { emitPhotons, setTallies } from './forward';
export { gatherLight, setSensors } from './gather';
export { setOptics, setScene, setTile } from './scene';
export { setEmitters } from './sources';
export { setScratch } from './traverse';
