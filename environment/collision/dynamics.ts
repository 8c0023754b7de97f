import { Body, ConvexPolyhedron, Vec3, World } from 'cannon-es';
import { composed, IDENTITY, scaling, type Transform } from '../../protocol/geometry/transform.js';
import { addScaled, cross, norm, subtract, unit } from '../../protocol/geometry/vector.js';
import { type Convex, type Form, formOf } from '../shapes/form.js';
import { isPresent, scaleOf } from '../shapes/schedule.js';
import { type Triangle, trianglesOf } from '../shapes/surface.js';
import type { Obstacle } from '../world.js';
import { bodyOf, frameOf } from '../solids/bodies.js';
import { visibleSurface } from '../solids/solids.js';

const PRISM = { sides: 16, widening: 1 };
const SECONDS_A_STEP = 0.25;
const SUBSTEPS = 60;
/** A mesh is met through the triangles that are near a loose body, each the face of a slab this thick. */
const SLAB_METRES = 0.1;
const MAX_SLABS = 150;
const GROUND: Convex = {
  type: 'convex',
  primitive: { shape: 'plane', normal: [0, 1, 0], extent: 0 },
  frame: IDENTITY,
};

/** Lets loose obstacles fall and settle on the ground, on fixed obstacles and on each other. */
export class Dynamics {
  private readonly world = new World({ gravity: new Vec3(0, -9.81, 0), allowSleep: true });
  private readonly loose = new Map<number, { body: Body; origin: Vec3 }>();
  private fixed: readonly Form[] = [];
  private bodies: Body[] = [];
  private triangles: Triangle[] = [];
  private readonly slabs = new Map<Triangle, Body>();
  private step = 0;

  constructor(private readonly obstacles: readonly Obstacle[]) {
    this.world.addBody(bodyOf(GROUND, PRISM));
    this.world.defaultContactMaterial.contactEquationStiffness = 1e9;
  }

  /** Runs on to this step, and gives the transform of each loose obstacle by its number. */
  advance(step: number, fixed: readonly Form[]): Record<string, Transform> {
    this.setFixed(fixed);
    for (; this.step < step; this.step++) {
      for (
        let i = 0;
        i < SUBSTEPS && [...this.loose.values()].some(({ body }) => body.sleepState !== Body.SLEEPING);
        i++
      ) {
        if (i % 4 === 0) this.setSlabs();
        this.world.step(SECONDS_A_STEP / SUBSTEPS);
      }
    }
    this.obstacles.forEach((obstacle, i) => obstacle.loose && this.setLoose(i, isPresent(obstacle, step)));
    const poseOf = ([i, { body, origin }]: [number, { body: Body; origin: Vec3 }]): [number, Transform] => [
      i,
      composed(frameOf(body, origin), scaling(scaleOf(this.obstacles[i].scale))),
    ];
    return Object.fromEntries([...this.loose].map(poseOf));
  }

  private setLoose(index: number, present: boolean): void {
    const known = this.loose.get(index);
    if (present === (known !== undefined)) return;
    this.wake();
    if (known) {
      this.world.removeBody(known.body);
      return void this.loose.delete(index);
    }
    const form = formOf(this.obstacles[index]) as Convex;
    const { primitive } = form;
    const height =
      primitive.shape === 'box' ? primitive.size[1] : 'height' in primitive ? primitive.height : 0;
    // A body turns about its centre of mass.
    const origin = new Vec3(0, -height / (primitive.shape === 'cone' ? 4 : 2), 0);
    const body = Object.assign(bodyOf(form, PRISM, 1, origin), {
      angularDamping: 0.6,
      sleepSpeedLimit: 0.05,
      sleepTimeLimit: 0.5,
    });
    this.world.addBody(body);
    this.loose.set(index, { body, origin });
  }

  private setFixed(fixed: readonly Form[]): void {
    if (fixed.length === this.fixed.length && fixed.every((form, i) => form === this.fixed[i])) return;
    for (const body of this.bodies) this.world.removeBody(body);
    const partsOf = (form: Form): Form[] => (form.type === 'union' ? form.parts.flatMap(partsOf) : [form]);
    const parts = fixed.flatMap(partsOf);
    this.fixed = fixed;
    this.bodies = parts.flatMap((form) => (form.type === 'convex' ? [bodyOf(form, PRISM)] : []));
    this.triangles = parts.flatMap((form) =>
      form.type === 'convex' ? [] : [...trianglesOf(visibleSurface(form))],
    );
    for (const body of this.bodies) this.world.addBody(body);
    this.wake();
  }

  /** cannon-es's own meshes collide only with spheres and planes. */
  private setSlabs(): void {
    const near = new Set(
      [...this.loose.values()].flatMap(({ body: { position, boundingRadius, velocity } }) => {
        const [centre, reach] = [
          position.toArray(),
          boundingRadius + (8 * velocity.length() * SECONDS_A_STEP) / SUBSTEPS,
        ];
        const isNear = (triangle: Triangle): boolean =>
          centre.every(
            (value, axis) =>
              triangle.some((corner) => corner[axis] > value - reach) &&
              triangle.some((corner) => corner[axis] < value + reach),
          );
        const all = this.triangles.filter(isNear);
        return all.filter((_, i) => i % Math.ceil(all.length / MAX_SLABS) === 0);
      }),
    );
    for (const [triangle, body] of this.slabs) {
      if (near.delete(triangle)) continue;
      this.world.removeBody(body);
      this.slabs.delete(triangle);
    }
    for (const triangle of near) {
      const body = slabUnder(triangle);
      if (!body) continue;
      this.world.addBody(body);
      this.slabs.set(triangle, body);
    }
  }

  private wake(): void {
    for (const { body } of this.loose.values()) body.wakeUp();
  }
}

function slabUnder([a, b, c]: Triangle): Body | undefined {
  const normal = cross(subtract(b, a), subtract(c, a));
  if (norm(normal) < 1e-12) return undefined;
  const centre = addScaled(
    addScaled(addScaled(a, subtract(b, a), 1 / 3), subtract(c, a), 1 / 3),
    unit(normal),
    -SLAB_METRES / 2,
  );
  const corners = [0, -SLAB_METRES].flatMap((depth) =>
    [a, b, c].map((corner) => new Vec3(...subtract(addScaled(corner, unit(normal), depth), centre))),
  );
  const faces = [
    [0, 1, 2],
    [5, 4, 3],
    [0, 3, 4, 1],
    [1, 4, 5, 2],
    [2, 5, 3, 0],
  ];
  return new Body({
    mass: 0,
    position: new Vec3(...centre),
    shape: new ConvexPolyhedron({ vertices: corners, faces }),
  });
}
