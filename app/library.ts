// The package's public interface. What is exported here stays, so it is kept small.

export { type Diagnostic, InputError, RunError } from '../protocol/common/failure.js';
export type { Organs } from '../protocol/geometry/organs.js';
export type { ScenarioInput } from '../scenarios/format/schema.js';
export {
  type Frame,
  frames,
  type PlantFrame,
  simulate,
  type SimulateOptions,
} from '../scenarios/library/simulate.js';
export type { QueryBatch, Scene, Service } from '../environment/service.js';
export type { ServiceFactory } from '../environment/user-service.js';
export {
  compile,
  type CompiledModel,
  type CompileOptions,
  type GrowingPlant,
} from '../scenarios/library/closed-model.js';
export { type LightInput, traceLight } from '../scenarios/library/trace-light.js';
