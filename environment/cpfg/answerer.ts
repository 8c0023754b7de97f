import { setVector } from '../../protocol/common/column.js';
import { PROTOCOL_VERSION } from '../../protocol/conversation/messages.js';
import { LEAF, MESH, type Organs, STEM } from '../../protocol/geometry/organs.js';
import { addScaled, vectorAt } from '../../protocol/geometry/vector.js';
import { openEnvironment } from '../environment.js';
import type { WorkerPool } from '../tracing/worker-pool.js';
import { followingOf, type Program, type Questions } from './questions.js';
import { SHAPE_NAMES, shapesAfter } from './programs/shapes.js';

const SEGMENT_NAMES = ['F', 'f', 'G', 'g'];

/** Our environment as a program for cpfg, which answers each ?E as it would the query of this name. */
export async function openAnswerer(
  name: string,
  world: unknown,
  startWorkerPool: () => Promise<WorkerPool>,
): Promise<Program> {
  const environment = await openEnvironment(
    {
      type: 'hello',
      version: PROTOCOL_VERSION,
      seed: 0,
      wantsMetrics: false,
      plants: [{ origin: [0, 0, 0], queries: [name] }],
      world,
    },
    startWorkerPool,
  );
  return {
    async answer(questions, step) {
      if (questions.stem.length === 0) return;
      addSweeps(questions);
      await environment.respond([
        {
          type: 'sense',
          step,
          purpose: 'grow',
          isLast: false,
          plant: 0,
          organs: addOrgans(questions),
          queries: [{ ...questions, name }],
        },
      ]);
    },
    close: () => environment.close(),
  };
}

/** A query feels along the segment that follows it, or else at its own place. */
function addSweeps(questions: Questions): void {
  const { position, heading, sweepStart, sweepEnd, sweepRadius, cpfg } = questions;
  sweepStart.set(position);
  for (let row = 0; row < sweepRadius.length; row++) {
    const { name, values } = followingOf(questions, row);
    const length = SEGMENT_NAMES.includes(name) ? (values.at(0) ?? 1) * cpfg.scale[row] : 0;
    setVector(sweepEnd, row, addScaled(vectorAt(position, row), vectorAt(heading, row), length));
    sweepRadius[row] = cpfg.lineWidth[row] / 2;
  }
}

/** Gives the plant's organs, which are the shapes after its queries, and tells each query its own. */
function addOrgans(questions: Questions): Organs {
  const { vertices, triangles, firstTriangle } = shapesAfter(questions);
  const rows = [...questions.stem.keys()].filter((row) =>
    SHAPE_NAMES.includes(followingOf(questions, row).name),
  );
  rows.forEach((row, organ) => {
    questions.firstOrgan[row] = organ;
    questions.organCount[row] = 1;
  });
  const places = Float32Array.from(rows.flatMap((row) => vectorAt(questions.position, row)));
  return {
    kind: Uint8Array.from(rows, (row) => (followingOf(questions, row).name === 'I' ? STEM : LEAF)),
    shape: new Uint8Array(rows.length).fill(MESH),
    parent: new Int32Array(rows.length).fill(-1),
    start: places,
    end: places,
    startRadius: new Float32Array(rows.length),
    endRadius: new Float32Array(rows.length),
    sides: new Uint8Array(rows.length),
    firstTriangle: Uint32Array.from([...rows, questions.stem.length], (row) => firstTriangle[row]),
    vertices: Float32Array.from(vertices),
    triangles: Uint32Array.from(triangles),
  };
}
