import { sameValues } from '../protocol/column.js';
import type { Responder } from '../protocol/environment-end.js';
import { RunError } from '../protocol/failure.js';
import type { Answer, Hello, Sense } from '../protocol/messages.js';
import type { Organs } from '../protocol/organs.js';
import type { Crew } from './light/crew.js';
import { LightService } from './light/light-service.js';
import type { Scene, ScenePlant, Service } from './service.js';
import { type World, worldSchema } from './world.js';

export const BUILT_IN_QUERIES = ['Light', 'Spectrum', 'Contact', 'Clip', 'Near'];

/** `startCrew` starts the threads that trace light, when light is first needed. */
export async function openEnvironment(hello: Hello, startCrew: () => Promise<Crew>): Promise<Responder> {
  const world = worldSchema.safeParse(hello.world);
  if (!world.success) {
    const [{ path, message }] = world.error.issues;
    throw new RunError('protocol', `the greeting's world is malformed: ${path.join('.')}: ${message}`);
  }
  const asked = new Set(hello.plants.flatMap(({ queries }) => queries));
  const services = [
    new LightService(world.data, hello, startCrew),
    ...(await spatialServices(world.data, asked)),
  ];
  return new Environment(hello, services);
}

/** Their libraries are slow to load, so only those that the run needs are started. */
async function spatialServices(world: World, asked: ReadonlySet<string>): Promise<Service[]> {
  const services: Service[] = [];
  if (asked.has('Near')) services.push((await import('./near/near-service.js')).nearService);
  if (asked.has('Contact') || asked.has('Clip') || world.pruning.length > 0) {
    services.push(...(await (await import('./collision/services.js')).collisionServices(world)));
  }
  return services;
}

class Environment implements Responder {
  readonly queries = BUILT_IN_QUERIES;
  private readonly lastOrgans: (Organs | undefined)[] = [];

  constructor(
    private readonly hello: Hello,
    private readonly services: readonly Service[],
  ) {}

  async respond(senses: Sense[]): Promise<Answer[]> {
    const [{ step, purpose }] = senses;
    const plants = senses.map(({ plant, organs }): ScenePlant => ({
      index: plant,
      origin: this.hello.plants[plant].origin,
      organs: this.keepingIdentity(plant, organs),
      report: { metrics: {} },
    }));
    const scene: Scene = { step, purpose, plants };
    const batches = senses.flatMap(({ plant, queries }) =>
      queries.map((table) => ({ plant: plants[plant], table })),
    );
    for (const service of this.services) {
      await service.answer(
        scene,
        batches.filter(({ table }) => service.queries.includes(table.name)),
      );
    }
    return senses.map(({ plant, queries }) => ({
      type: 'answer',
      step,
      plant,
      values: queries.map(({ values }) => values),
      ...plants[plant].report,
    }));
  }

  async close(): Promise<void> {
    for (const service of this.services) await service.close?.();
  }

  /** Services keep what they derive from a plant's organs for as long as that object lasts. */
  private keepingIdentity(plant: number, organs = this.lastOrgans[plant]): Organs {
    if (!organs) throw new RunError('protocol', `the first message of plant ${plant} has no organs`);
    const last = this.lastOrgans[plant];
    if (organs === last) return last;
    const columns = Object.keys(organs) as (keyof Organs)[];
    if (last && columns.every((column) => sameValues(last[column], organs[column]))) return last;
    return (this.lastOrgans[plant] = organs);
  }
}
