import { inputError } from '../../protocol/common/failure.js';
import type { ScenarioInput } from '../format/schema.js';
import { copyOf } from './copy.js';
import type { Added, Additions, Cut, LightChange, Move, Thing } from './edits.js';
import { type Frame, frameOf } from './frame.js';
import type { Grown } from './grower.js';
import { type GrowerCalls, startGrower } from './node-grower.js';
import type { GardenOptions, GrowerOptions } from './options.js';

/** A run that its caller steps. An edit shows from the next step on. A bad one throws, and changes nothing. Calls take effect in their order. */
export interface Garden {
  /** The latest. */
  readonly frame: Frame;
  /** Grows one step, or so many, and gives the last one's frame. */
  step(count?: number): Promise<Frame>;
  add(additions: Additions): Promise<Added>;
  move(move: Move): Promise<void>;
  remove(thing: Thing): Promise<void>;
  setLight(light: LightChange): Promise<void>;
  /** Takes off an organ with all that it carries, and gives this step's frame without them. */
  cut(cut: Cut): Promise<Frame>;
  /** The scenario that schedules all the edits so far. */
  scenario(): Promise<ScenarioInput>;
  /** With the files that it has read. `restore` and `openGarden` take these bytes. */
  save(): Promise<Uint8Array>;
  restore(saved: Uint8Array): Promise<Frame>;
  /** Stops its threads, in the middle of a step too. */
  close(): Promise<void>;
}

/** Opens a file, a built-in's name, an object in the scenario format or a saved garden. It grows for as long as it is stepped. */
export function openGarden(
  scenario: string | ScenarioInput | Uint8Array,
  options: GardenOptions = {},
): Promise<Garden> {
  return OpenGarden.open(scenario, { ...options, isSteered: true });
}

export class OpenGarden implements Garden {
  /** Only a run that is not steered comes to an end. */
  isOver = false;
  private latest?: Frame;
  private calls: Promise<unknown> = Promise.resolve();
  private closing?: Promise<void>;

  private constructor(private readonly grower: GrowerCalls) {}

  static async open(
    scenario: string | ScenarioInput | Uint8Array,
    options: GrowerOptions,
    signal?: AbortSignal,
  ): Promise<OpenGarden> {
    const own = scenario instanceof Uint8Array ? scenario : copyOf(scenario);
    const garden = new OpenGarden(await startGrower(options));
    const abort = (): void => void garden.close();
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      await (own instanceof Uint8Array ? garden.restore(own) : garden.grow(() => garden.grower.open(own)));
      return garden;
    } catch (error) {
      await garden.close();
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  get frame(): Frame {
    return this.latest as Frame;
  }

  /** Gives the latest frame and forgets it, so that its plants need not stay in memory through the next step. */
  handOver(): Frame {
    const { frame } = this;
    this.latest = undefined;
    return frame;
  }

  step(count = 1): Promise<Frame> {
    return this.grow(() => this.grower.step(count));
  }

  add(additions: Additions): Promise<Added> {
    return this.edit(additions, (own) => this.grower.add(own));
  }

  move(move: Move): Promise<void> {
    return this.edit(move, (own) => this.grower.move(own));
  }

  remove(thing: Thing): Promise<void> {
    return this.edit(thing, (own) => this.grower.remove(own));
  }

  setLight(light: LightChange): Promise<void> {
    return this.edit(light, (own) => this.grower.setLight(own));
  }

  cut(cut: Cut): Promise<Frame> {
    return this.edit(cut, async (own) => this.show(await this.grower.cut(own)));
  }

  scenario(): Promise<ScenarioInput> {
    return this.inTurn(async () => copyOf(await this.grower.scenario()));
  }

  save(): Promise<Uint8Array> {
    return this.inTurn(() => this.grower.save());
  }

  restore(saved: Uint8Array): Promise<Frame> {
    return this.grow(() => this.grower.restore(saved));
  }

  close(): Promise<void> {
    return (this.closing ??= this.grower.close());
  }

  private grow(call: () => Promise<Grown>): Promise<Frame> {
    return this.inTurn(async () => this.show(await call()));
  }

  private show({ frame, isOver }: Grown): Frame {
    this.isOver = isOver;
    return (this.latest = frameOf(frame));
  }

  /** The argument counts as it is now, however long the call waits. */
  private async edit<Given, T>(given: Given, call: (own: Given) => Promise<T>): Promise<T> {
    const own = copyOf(given);
    return this.inTurn(() => call(own));
  }

  private inTurn<T>(call: () => Promise<T>): Promise<T> {
    const checkOpen = (): void => {
      if (this.closing) throw inputError('this garden has been closed');
    };
    const result = this.calls
      .then(checkOpen)
      .then(call)
      .catch((error: unknown) => {
        checkOpen();
        throw error;
      });
    // It must not hold the result.
    this.calls = Promise.allSettled([result]).then(() => undefined);
    return result;
  }
}
