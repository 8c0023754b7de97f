// The package's public interface. What is exported here stays, so it is kept small.

export { type Diagnostic, InputError, RunError } from '../protocol/failure.js';
export type { Organs } from '../protocol/organs.js';
export type { ScenarioInput } from '../scenarios/schema.js';
export { type Frame, type PlantFrame, simulate, type SimulateOptions } from '../scenarios/simulate.js';
