// The quick turtle, in AssemblyScript. It knows the commands that most plants are made of, and its arithmetic is that
// of `Pose`, `Artist` and `Sketch`, bit for bit. It allocates nothing: quick/quick-walk.ts lays out its tables.

export { takeCensus } from './census';
export { setImage } from './image';
export { measureBounds, setOrgans } from './organs';
export { setPen, setView } from './pen';
export { setQueries } from './queries';
export { walk } from './walk';
