// Uses every type of the released library. It is only compiled.
import type * as espalier from 'espalier';

export const options: [espalier.CompileOptions, espalier.SimulateOptions, espalier.LightInput] = [
  { name: 'a.l', set: { A: 1, B: 'x' } },
  { steps: 1, transport: 'in-process', onWarning: ({ message }: espalier.Diagnostic) => message.length },
  { sky: 'overcast', rays: 8 },
];
export const scenario: espalier.ScenarioInput = { plants: [{ model: 'yew', at: [0, 0, 0] }], contact: { self: false } };
export const sown = (model: espalier.CompiledModel): espalier.GrowingPlant => model.sow({ seed: model.steps });
export const first = ({ plants }: espalier.Frame): espalier.PlantFrame => plants[0];

export const organs: espalier.Organs = {
  kind: new Uint8Array(),
  shape: new Uint8Array(),
  parent: new Int32Array(),
  start: new Float32Array(),
  end: new Float32Array(),
  startRadius: new Float32Array(),
  endRadius: new Float32Array(),
  sides: new Uint8Array(),
  firstTriangle: new Uint32Array(1),
  vertices: new Float32Array(),
  triangles: new Uint32Array(),
};

export const factory: espalier.ServiceFactory<{ by: number }> = ({ by }, { setAnswer }): espalier.Service => ({
  queries: ['Count'],
  answer: ({ step }: espalier.Scene, batches: readonly espalier.QueryBatch[]) =>
    batches.forEach(({ table }) => setAnswer(table, 0, [by * step])),
});
