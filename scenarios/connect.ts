import { availableParallelism } from 'node:os';
import type { Environment } from '../environment/environment.js';
import { childTransport } from '../protocol/child-transport.js';
import { serve } from '../protocol/environment-end.js';
import { EnvironmentLink } from '../protocol/plant-end.js';
import { dialledTransport, parseAddress } from '../protocol/socket-transport.js';
import { type Transport, type TransportName, transportPair } from '../protocol/transport.js';
import { checkQueries, type Scenario } from './scenario.js';

const SOCKET_TIMEOUT_SECONDS = 60;
const ENVIRONMENT_SCRIPT = new URL(import.meta.resolve('#built/environment/node-process.js'));

/** Starts an environment. The caller greets it, and must close the link. `onOpen` gets one that runs in this process. */
export function startEnvironment(
  transport: TransportName,
  threads = availableParallelism(),
  { address, timeout }: Scenario['environment'] = {},
  onOpen?: (environment: Environment) => void,
): EnvironmentLink {
  const remote = address && parseAddress(address);
  if (remote)
    return new EnvironmentLink(
      dialledTransport(remote, process.env.ESPALIER_TOKEN ?? ''),
      timeout ?? SOCKET_TIMEOUT_SECONDS,
    );
  return new EnvironmentLink(
    transport === 'in-process'
      ? inProcess(threads, onOpen)
      : childTransport(ENVIRONMENT_SCRIPT, [String(threads)]),
    timeout,
  );
}

function inProcess(threads: number, onOpen?: (environment: Environment) => void): Transport {
  const [plantEnd, environmentEnd] = transportPair();
  const served = serve(environmentEnd, async (hello) => {
    const [{ openEnvironment }, { startCrew }] = await Promise.all([
      import('../environment/environment.js'),
      import('../environment/light/node-crew.js'),
    ]);
    const environment = await openEnvironment(hello, () => startCrew(threads));
    onOpen?.(environment);
    return environment;
    // A failure reaches the plant's end as a message.
  }).catch(() => undefined);
  return { ...plantEnd, close: () => plantEnd.close().then(() => served) };
}

export async function greet(link: EnvironmentLink, scenario: Scenario, wantsMetrics: boolean): Promise<void> {
  const { seed, plants, world, services = [], bind } = scenario;
  const { queries } = await link.greet({
    seed,
    wantsMetrics,
    world: services.length > 0 ? { ...world, services } : world,
    plants: plants.map(({ at, model }) => ({
      origin: at,
      queries: [...model.queries.keys()].map((name) => bind?.get(name) ?? name),
    })),
  });
  checkQueries(scenario, queries);
}
