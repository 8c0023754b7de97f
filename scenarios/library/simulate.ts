import { Observable } from 'rxjs';
import type { ScenarioInput } from '../format/schema.js';
import type { Frame } from '../garden/frame.js';
import { OpenGarden } from '../garden/garden.js';
import type { SimulateOptions } from '../garden/options.js';

/**
 * Grows a scenario: a file, a built-in's name, or an object in the scenario format. Each subscription is a
 * run of its own, and unsubscribing stops its processes and threads.
 */
export function simulate(scenario: string | ScenarioInput, options: SimulateOptions = {}): Observable<Frame> {
  return new Observable((subscriber) => {
    const stop = new AbortController();
    const run = async (): Promise<void> => {
      // A loop's variable would hold its frame through the next step.
      const all = frames(scenario, options, stop.signal);
      const pass = ({ done, value }: IteratorResult<Frame, void>): boolean => {
        if (!done) subscriber.next(value);
        return !done;
      };
      while (await all.next().then(pass));
    };
    run().then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => stop.abort();
  });
}

/** As `simulate`, but a step is grown only when its frame is asked for, so none pile up. Leaving the loop stops the run. */
export async function* frames(
  scenario: string | ScenarioInput,
  options: SimulateOptions = {},
  signal?: AbortSignal,
): AsyncGenerator<Frame, void> {
  const garden = await OpenGarden.open(scenario, { ...options, isSteered: false }, signal).catch(
    (error: unknown) => {
      signal?.throwIfAborted();
      throw error;
    },
  );
  const abort = (): void => void garden.close();
  signal?.addEventListener('abort', abort);
  try {
    yield garden.handOver();
    while (!garden.isOver) yield await garden.step().then(() => garden.handOver());
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', abort);
    await garden.close();
  }
}
