import { RunError } from '../../../protocol/common/failure.js';
import type { Mesh } from '../../../protocol/geometry/tessellate.js';
import { rotated } from '../../../protocol/geometry/transform.js';
import {
  addScaled,
  cross,
  norm,
  subtract,
  unit,
  type Vector,
  vectorAt,
} from '../../../protocol/geometry/vector.js';
import { MeshSolid } from '../../solids/mesh-solid.js';
import { type Contact, deeper, mayReach } from '../../solids/solid.js';
import { setAnswer } from '../../service.js';
import { primitiveSurface } from '../../shapes/primitive-surface.js';
import { followingOf, parameter, parameterCount, type Program, type Questions } from '../questions.js';
import type { ProgramSettings } from '../settings.js';

type Settings = ProgramSettings<'arvo'>;
type Touch = (start: Vector, end: Vector, radius: number) => Contact | undefined;

const solidOf = (mesh: Mesh): MeshSolid =>
  new MeshSolid({ type: 'mesh', mesh, at: [0, 0, 0], isClosed: false });

/** Keeps segments at a distance from surfaces, after Arvo and Kirk (1988). The nearest surface is found exactly, not by rays. */
export function arvo(settings: Settings): Program {
  const fixed = settings.obstacles.map(solidOf);
  let added: MeshSolid[] = [];
  return {
    answer(questions) {
      const rows = [...questions.stem.keys()];
      if (settings.forgets) added = [];
      if (settings.addsObjects)
        added = added.concat(rows.flatMap((row) => objectAfter(questions, row) ?? []).map(solidOf));
      const solids = [...fixed, ...added];
      const touch: Touch = (start, end, radius) =>
        solids.reduce<Contact | undefined>(
          (deepest, solid) =>
            mayReach(solid.bounds, start, end, radius)
              ? deeper(deepest, solid.touch(start, end, radius))
              : deepest,
          undefined,
        );
      for (const row of rows) {
        const count = parameterCount(questions, row);
        if (count >= 7) setAnswer(questions, row, nextSegment(questions, row, touch, settings));
        else if (count > 0) setAnswer(questions, row, collision(questions, row, touch, settings));
      }
    },
  };
}

function collision(questions: Questions, row: number, touch: Touch, { distance }: Settings): number[] {
  const { name, values } = followingOf(questions, row);
  if (!/^[FfGg]$/.test(name))
    throw new RunError('service', 'for arvo, a ?E with 1 or 4 parameters must be followed by F, f, G or g');
  const start = vectorAt(questions.position, row);
  const contact = touch(
    start,
    addScaled(start, vectorAt(questions.heading, row), (values.at(0) ?? 1) + distance),
    0,
  );
  return contact ? [1, ...contact.normal] : [0];
}

/** The heading, the length and the surface's normal; a length of 0 if no surface is near. */
function nextSegment(
  questions: Questions,
  row: number,
  touch: Touch,
  { distance, reach, tries }: Settings,
): number[] {
  const [start, heading, up] = [questions.position, questions.heading, questions.cpfg.up].map((column) =>
    vectorAt(column, row),
  );
  for (let trial = 0; trial < tries; trial++) {
    const turn = ((trial % 2 === 0 ? -1 : 1) * Math.ceil(trial / 2) * 2 * Math.PI) / tries;
    const way = rotated(heading, up, turn);
    const tip = addScaled(start, way, parameter(questions, row, 0));
    const near = touch(start, tip, 0) ? undefined : touch(tip, addScaled(tip, way, 1e-6 * reach), reach);
    if (!near) continue;
    const end = addScaled(tip, near.normal, distance - (reach - near.depth));
    const segment = subtract(end, start);
    if (!touch(start, end, 0)) return [...unit(segment), norm(segment), ...near.normal];
  }
  return [0, 1, 2].map((k) => parameter(questions, row, k)).concat(0);
}

/** S(radius), C(radius, height) or C(base radius, top radius, height), along the turtle's heading. */
function objectAfter(questions: Questions, row: number): Mesh | undefined {
  const { name, values } = followingOf(questions, row);
  const isSphere = name === 'S' && values.length > 0;
  if (!isSphere && !(name === 'C' && values.length > 1)) return undefined;
  const [base, top, height] = isSphere
    ? [values[0], values[0], values[0]]
    : values.length > 2
      ? values
      : [values[0], ...values];
  const { vertices, triangles } = primitiveSurface(
    isSphere ? { shape: 'sphere', radius: 1 } : { shape: 'cylinder', radius: 1, height: 1 },
  );
  const [at, heading, up] = [questions.position, questions.heading, questions.cpfg.up].map((column) =>
    vectorAt(column, row),
  );
  const placed = Array.from({ length: vertices.length / 3 }, (_, vertex) => {
    const [x, y, z] = vectorAt(vertices, vertex);
    const radius = base + (top - base) * y;
    return addScaled(
      addScaled(addScaled(at, cross(heading, up), x * radius), heading, y * height),
      up,
      z * radius,
    );
  });
  return { vertices: Float32Array.from(placed.flat()), triangles };
}
