import { randomDirection, seeded } from './random.js';

/** Triangular leaves with a spherical angle distribution, scattered over a square of this side and from y = 0.5 to 1.5. */
export function randomCanopy({ leaves, leafAreaIndex, side = 10, seed = 1 }) {
  const random = seeded(seed);
  const radius = Math.sqrt((leafAreaIndex * side * side) / leaves / (0.75 * Math.sqrt(3)));
  const vertices = new Float64Array(9 * leaves);
  const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  for (let leaf = 0; leaf < leaves; leaf++) {
    const centre = [side * random(), 0.5 + random(), side * random()];
    const normal = randomDirection(random);
    const across = cross(normal, randomDirection(random));
    const u = across.map((value) => value / Math.hypot(...across));
    const v = cross(normal, u);
    for (let corner = 0; corner < 3; corner++) {
      const [cos, sin] = [Math.cos((2 * Math.PI * corner) / 3), Math.sin((2 * Math.PI * corner) / 3)];
      for (let axis = 0; axis < 3; axis++)
        vertices[9 * leaf + 3 * corner + axis] = centre[axis] + radius * (cos * u[axis] + sin * v[axis]);
    }
  }
  return { vertices, triangles: Uint32Array.from({ length: 3 * leaves }, (_, i) => i) };
}

/** Rays from within the bounds in all directions: origin, then direction. */
export function randomRays(count, [min, max], seed = 2) {
  const random = seeded(seed);
  const rays = new Float32Array(6 * count);
  for (let ray = 0; ray < count; ray++) {
    rays.set(
      [...min.map((least, axis) => least + random() * (max[axis] - least)), ...randomDirection(random)],
      6 * ray,
    );
  }
  return rays;
}

/** Each is a face of four corners. */
export function quads(...faces) {
  return {
    vertices: faces.flat(2),
    triangles: Uint32Array.from(faces.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * i + corner))),
    firstTriangle: Uint32Array.from({ length: faces.length + 1 }, (_, i) => 2 * i),
  };
}

export const level = (y, [x0, z0, x1, z1]) => [
  [x0, y, z0],
  [x0, y, z1],
  [x1, y, z1],
  [x1, y, z0],
];

export const asGeometry = ({ vertices, triangles }) => ({
  vertices: Float32Array.from(vertices),
  triangles,
  firstTriangle: Uint32Array.from({ length: triangles.length / 3 + 1 }, (_, i) => i),
});
