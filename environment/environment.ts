import { type NumberArray, sameValues } from '../protocol/common/column.js';
import type { Responder } from '../protocol/conversation/environment-end.js';
import { RunError } from '../protocol/common/failure.js';
import type { Answer, Hello, Sense } from '../protocol/conversation/messages.js';
import { type Organs, outerBounds } from '../protocol/geometry/organs.js';
import type { Transform } from '../protocol/geometry/transform.js';
import type { Bounds, Vector } from '../protocol/geometry/vector.js';
import type { Dynamics } from './collision/dynamics.js';
import type { WorkerPool } from './tracing/worker-pool.js';
import { LightService } from './light/light-service.js';
import type { QueryBatch, Scene, ScenePlant, Service } from './service.js';
import { Timeline } from './shapes/timeline.js';
import { openUserService, userServicesSchema } from './user-service.js';
import { type World, worldSchema } from './world.js';

export const BUILT_IN_QUERIES = ['Light', 'Spectrum', 'Contact', 'Clip', 'Near', 'Water'];

/** `startWorkerPool` starts the threads that trace light, when light is first needed. */
export async function openEnvironment(
  hello: Hello,
  startWorkerPool: () => Promise<WorkerPool>,
): Promise<Environment> {
  const { services: modules, ...described } = (hello.world ?? {}) as Record<string, unknown>;
  const world = worldSchema.safeParse(described);
  if (!world.success) {
    const [{ path, message }] = world.error.issues;
    throw new RunError('protocol', `the greeting's world is malformed: ${path.join('.')}: ${message}`);
  }
  const asked = new Set(hello.plants.flatMap(({ queries }) => queries));
  const data = world.data as World;
  const services: Service[] = [
    new LightService(data, hello, startWorkerPool),
    ...(await otherServices(data, hello, asked)),
  ];
  if (described.cpfg)
    services.push(await (await import('./cpfg/service.js')).cpfgService(data, hello, startWorkerPool));
  const takenOver = new Map<string, Service>();
  for (const module of userServicesSchema.parse(modules)) {
    const service = await openUserService(module);
    services.push(service);
    for (const name of service.queries) takenOver.set(name, service);
  }
  const hasLoose = data.obstacles.some(({ loose }) => loose);
  const dynamics = hasLoose
    ? new (await import('./collision/dynamics.js')).Dynamics(data.obstacles)
    : undefined;
  return new Environment(hello, data, services, takenOver, dynamics);
}

/** Their libraries are slow to load, so only those that the run needs are started. */
async function otherServices(
  world: World,
  { plants }: Hello,
  asked: ReadonlySet<string>,
): Promise<Service[]> {
  const services: Service[] = [];
  if (asked.has('Near')) services.push((await import('./near/near-service.js')).nearService);
  if (asked.has('Water'))
    services.push(
      (await import('./water/water-service.js')).waterService(
        world.soil,
        plants.map(({ origin }) => origin),
      ),
    );
  if (asked.has('Contact') || asked.has('Clip') || world.pruning.length + world.obstacles.length > 0) {
    services.push(...(await import('./collision/services.js')).collisionServices(world));
  }
  return services;
}

/** What each service remembers. */
export type SavedEnvironment = Record<string, unknown>;

export class Environment implements Responder {
  readonly queries: string[];
  private readonly lastOrgans: (Organs | undefined)[] = [];

  private readonly obstacles: Timeline;
  private poses: Record<string, Transform> = {};

  constructor(
    private readonly hello: Hello,
    private readonly world: World,
    private readonly services: readonly Service[],
    /** A query that a user's service answers goes to no other. Built-in ones may share one. */
    private readonly takenOver: ReadonlyMap<string, Service>,
    private readonly dynamics?: Dynamics,
  ) {
    this.queries = [...new Set([...BUILT_IN_QUERIES, ...services.flatMap(({ queries }) => queries)])];
    this.obstacles = new Timeline(world.obstacles);
  }

  async respond(senses: Sense[]): Promise<Answer[]> {
    const [{ step, purpose, isLast }] = senses;
    const plants = senses.map(({ plant, organs }) =>
      scenePlant(plant, this.hello.plants[plant].origin, this.keepingIdentity(plant, organs)),
    );
    if (this.dynamics) plants[0].report.poses = this.letFall(step);
    const obstacles = this.obstacles.at(step, this.poses).filter((form) => form !== undefined);
    const scene: Scene = { step, purpose, isLast, wantsMetrics: this.hello.wantsMetrics, plants, obstacles };
    const batches = senses.flatMap(({ plant, queries }) =>
      queries.map((table) => ({ plant: plants[plant], table })),
    );
    for (const service of this.services) {
      const isOwn = ({ table: { name } }: QueryBatch): boolean =>
        service.queries.includes(name) && (this.takenOver.get(name) ?? service) === service;
      await service.answer(scene, batches.filter(isOwn));
    }
    return senses.map(({ plant, queries }) => ({
      type: 'answer',
      step,
      plant,
      values: queries.map(({ values }) => values),
      ...plants[plant].report,
    }));
  }

  save(): SavedEnvironment {
    return Object.fromEntries(this.remembering().map(([key, service]) => [key, service.save?.()]));
  }

  /** Loose obstacles do not feel the plants, so they are simply dropped again. */
  restore(saved: SavedEnvironment, step: number): void {
    for (const [key, service] of this.remembering())
      if (saved[key] !== undefined) service.restore?.(saved[key]);
    for (let earlier = 0; this.dynamics && earlier < step; earlier++) this.letFall(earlier);
  }

  async close(): Promise<void> {
    for (const service of this.services) await service.close?.();
  }

  private remembering(): [string, Service][] {
    return this.services
      .filter((service) => 'save' in service)
      .map((service, i) => [`${i} ${service.queries.join()}`, service]);
  }

  private letFall(step: number): Record<string, Transform> {
    const fixed = this.obstacles
      .at(step, this.poses)
      .flatMap((form, i) => (form && !this.world.obstacles[i].loose ? [form] : []));
    return (this.poses = this.dynamics?.advance(step, fixed) ?? {});
  }

  /** Services keep what they derive from a plant's organs for as long as that object lasts. */
  private keepingIdentity(plant: number, organs = this.lastOrgans[plant]): Organs {
    if (!organs) throw new RunError('protocol', `the first message of plant ${plant} has no organs`);
    const last = this.lastOrgans[plant];
    if (organs === last) return last;
    const columns = Object.keys({ ...last, ...organs }) as (keyof Organs)[];
    if (last && columns.every((column) => sameColumn(last[column], organs[column]))) return last;
    return (this.lastOrgans[plant] = organs);
  }
}

const sameColumn = (a?: NumberArray, b?: NumberArray): boolean => (a && b ? sameValues(a, b) : a === b);

function scenePlant(index: number, origin: Vector, organs: Organs): ScenePlant {
  let bounds: Bounds | undefined;
  return {
    index,
    origin,
    organs,
    bounds: () => (bounds ??= outerBounds(organs, origin)),
    report: { metrics: {} },
  };
}
