import type { Mesh } from '../../protocol/tessellate.js';
import type { Vector } from '../../protocol/vector.js';
import type { Shape } from './shape.js';

const ROUND_SIDES = 48;

/** The shape's triangles, facing outward, relative to its `at`. */
export function shapeSurface(shape: Shape): Mesh {
  switch (shape.shape) {
    case 'mesh':
      return shape;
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
