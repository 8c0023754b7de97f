import type { Mesh } from '../../protocol/geometry/tessellate.js';
import type { Vector } from '../../protocol/geometry/vector.js';
import type { Primitive } from './shape.js';

const ROUND_SIDES = 48;

/** The primitive's triangles, facing outward. */
export function primitiveSurface(shape: Primitive): Mesh {
  switch (shape.shape) {
    case 'plane':
      return {
        vertices: Float32Array.from(
          [-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1],
          (value) => (value * shape.extent) / 2,
        ),
        triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
      };
    case 'capsule': {
      const { radius, height } = shape;
      const profile = meridian(radius);
      const raised = (half: Profile, by: number): Profile => half.map(([fromAxis, y]) => [fromAxis, y + by]);
      return lathe([
        [
          ...raised(profile.slice(0, ROUND_SIDES / 4 + 1), radius),
          ...raised(profile.slice(ROUND_SIDES / 4), height - radius),
        ],
      ]);
    }
    case 'box':
      return box(shape.size);
    case 'sphere':
      return lathe([meridian(shape.radius)]);
    case 'cylinder': {
      const { radius, height } = shape;
      return lathe([
        [
          [0, 0],
          [radius, 0],
        ],
        [
          [radius, 0],
          [radius, height],
        ],
        [
          [radius, height],
          [0, height],
        ],
      ]);
    }
    case 'cone':
      return lathe([
        [
          [0, 0],
          [shape.radius, 0],
        ],
        [
          [shape.radius, 0],
          [0, shape.height],
        ],
      ]);
  }
}

type Profile = (readonly [fromAxis: number, y: number])[];

function meridian(radius: number): Profile {
  const bands = ROUND_SIDES / 2;
  return Array.from({ length: bands + 1 }, (_, i) => {
    const angle = (Math.PI * i) / bands;
    return [i % bands === 0 ? 0 : radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

/** Turns profiles about the y axis. Each is smooth within itself, and meets the next in an edge. */
function lathe(profiles: Profile[]): Mesh {
  const vertices: number[] = [];
  const triangles: number[] = [];
  for (const profile of profiles) {
    profile.forEach(([fromAxis, y], level) => {
      const ring = vertices.length / 3;
      for (let i = 0; i < ROUND_SIDES; i++) {
        const [angle, next] = [(2 * Math.PI * i) / ROUND_SIDES, (i + 1) % ROUND_SIDES];
        vertices.push(fromAxis * Math.sin(angle), y, fromAxis * Math.cos(angle));
        if (level === 0) continue;
        const below = ring - ROUND_SIDES;
        if (profile[level - 1][0] > 0) triangles.push(below + i, below + next, ring + next);
        if (fromAxis > 0) triangles.push(below + i, ring + next, ring + i);
      }
    });
  }
  return { vertices: Float32Array.from(vertices), triangles: Uint32Array.from(triangles) };
}

function box(size: Vector): Mesh {
  const vertices: number[] = [];
  const triangles: number[] = [];
  for (let axis = 0; axis < 3; axis++) {
    for (const side of [-1, 1]) {
      const first = vertices.length / 3;
      for (const [u, v] of [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ]) {
        const corner = [0, 0, 0];
        [corner[axis], corner[(axis + 1) % 3], corner[(axis + 2) % 3]] = [side, u * side, v];
        vertices.push((corner[0] * size[0]) / 2, ((corner[1] + 1) * size[1]) / 2, (corner[2] * size[2]) / 2);
      }
      triangles.push(first, first + 1, first + 2, first, first + 2, first + 3);
    }
  }
  return { vertices: Float32Array.from(vertices), triangles: Uint32Array.from(triangles) };
}

/** A closed block whose top has these heights: rows from north to south, each from west to east. */
export function heightfieldSurface(
  [width, depth]: readonly [number, number],
  heights: readonly number[][],
): Mesh {
  const [rows, columns] = [heights.length, heights[0].length];
  const floor = heights.flat().reduce((a, b) => Math.min(a, b), 0) - 0.01 * Math.max(width, depth);
  const top = heights.flatMap((row, z) =>
    row.map((y, x): Vector => [width * (x / (columns - 1) - 0.5), y, depth * (z / (rows - 1) - 0.5)]),
  );
  const triangles = top.flatMap((_, i) =>
    i < columns || i % columns === 0 ? [] : [i - columns - 1, i - 1, i, i - columns - 1, i, i - columns],
  );
  const run = (count: number, first: number, stride: number): number[] =>
    Array.from({ length: count - 1 }, (_, k) => first + k * stride);
  const rim = [
    ...run(rows, 0, columns),
    ...run(columns, top.length - columns, 1),
    ...run(rows, top.length - 1, -columns),
    ...run(columns, columns - 1, -1),
  ];
  const centre = top.length + rim.length;
  rim.forEach((upper, k) => {
    const next = (k + 1) % rim.length;
    triangles.push(
      upper,
      top.length + k,
      top.length + next,
      upper,
      top.length + next,
      rim[next],
      centre,
      top.length + next,
      top.length + k,
    );
  });
  const vertices = [...top, ...rim.map((i) => top[i].with(1, floor)), [0, floor, 0]];
  return { vertices: Float32Array.from(vertices.flat()), triangles: Uint32Array.from(triangles) };
}
