import type { Answer, QueryTable } from '../protocol/conversation/messages.js';
import type { Model } from './model.js';
import { Derivation } from './rewrite/derivation.js';
import type { Image } from './word/image.js';
import {
  restoredWord,
  restoreState,
  type SavedState,
  savedState,
  type SavedWord,
  savedWord,
} from './rewrite/saved.js';
import { SpareWord } from './word/spare-word.js';
import type { Host, ModelState } from './rewrite/state.js';
import { Word } from './word/word.js';
import { applyCuts } from './shears.js';
import type { Asked } from './turtle/queries.js';
import type { Drawing } from './drawing/sketch.js';
import { answerTurtleQueries, draw, sense } from './turtle/turtle.js';

/** A plant as it stood at one moment. It is drawn when first asked, and only then. */
export interface PlantSnapshot {
  readonly word: Word;
  /** Until its word is empty, or its model sets a global variable `dead`. */
  readonly isAlive: boolean;
  drawing(): Drawing;
}

export interface SavedPlant {
  word: SavedWord;
  state: SavedState;
  undrawnState?: SavedState;
}

/** A plant that has not been sown yet. */
export function unsown({ program, view }: Model): PlantSnapshot {
  const word = new Word(program.format);
  const drawing = draw({ word, source: word }, view);
  return { word, isAlive: false, drawing: () => drawing };
}

/** One growing plant, and its end of the protocol: `ask` makes its queries and `receive` takes the answers. */
export class Plant {
  private readonly derivation: Derivation;
  private current?: PlantSnapshot;
  private asked: Asked[] = [];
  /** The state before this word's homomorphism first ran, so that every drawing of the word is the same. */
  private undrawnState?: ModelState;

  constructor(
    readonly model: Model,
    host: Host,
    salt = 0,
    /** Whether a snapshot may stop being good when the plant grows. */
    reusesWords = false,
  ) {
    this.derivation = new Derivation(model.program, host, salt, reusesWords ? new SpareWord() : undefined);
  }

  get word(): Word {
    return this.derivation.word;
  }

  /** Whether the model has called stop(). */
  get stopped(): boolean {
    return this.derivation.state.stopped;
  }

  grow(): void {
    this.derivation.step();
    this.current = this.undrawnState = undefined;
    this.asked = [];
  }

  /** Runs the End block. */
  finish(): void {
    this.derivation.finish();
  }

  /** Fills ?P, ?H, ?L and ?U, where no environment needs to see the plant. */
  answerItself(): void {
    if (this.model.asksTurtle) answerTurtleQueries(this.interpreted(), this.model.view);
  }

  /** Fills them too, and gives the queries for the environment. */
  ask(): QueryTable[] {
    if (!this.model.asksTurtle && this.model.queries.size === 0) return [];
    const { drawing, asked } = sense(this.interpreted(), this.model.view);
    this.current = { word: this.word, isAlive: this.isAlive(), drawing: () => drawing };
    this.asked = asked;
    return asked.map(({ table }) => table);
  }

  receive({ values, cuts }: Answer): void {
    const { parameters } = this.word;
    values.forEach((answers, i) => {
      const { table, offset } = this.asked[i];
      for (let row = 0; row < offset.length; row++) {
        const first = table.firstValue[row];
        for (let k = first; k < table.firstValue[row + 1]; k++)
          parameters[offset[row] + k - first] = answers[k];
      }
    });
    if (cuts && cuts.organ.length > 0) {
      this.derivation.word = applyCuts(this.word, this.snapshot().drawing(), this.asked, cuts);
      this.current = undefined;
    }
    this.asked = [];
  }

  snapshot(): PlantSnapshot {
    if (this.current) return this.current;
    const { word, derivation, model } = this;
    const state = model.program.homomorphism
      ? (this.undrawnState ?? derivation.state).scratchCopy()
      : derivation.state;
    let drawing: Drawing | undefined;
    return (this.current = {
      word,
      isAlive: this.isAlive(),
      drawing: () => (drawing ??= draw(derivation.image(word, state), model.view)),
    });
  }

  save(): SavedPlant {
    return {
      word: savedWord(this.word),
      state: savedState(this.derivation.state),
      undrawnState: this.undrawnState && savedState(this.undrawnState),
    };
  }

  restore({ word, state, undrawnState }: SavedPlant): void {
    const { derivation } = this;
    derivation.word = restoredWord(word, this.model.program.format);
    restoreState(derivation.state, state);
    this.undrawnState = undrawnState && restoreState(derivation.state.scratchCopy(), undrawnState);
  }

  private isAlive(): boolean {
    const { deathSlot } = this.model.program;
    return (
      this.word.length > 0 && (deathSlot === undefined || this.derivation.state.variables[deathSlot] === 0)
    );
  }

  private interpreted(): Image {
    const { state } = this.derivation;
    if (this.model.program.homomorphism) this.undrawnState ??= state.scratchCopy();
    return this.derivation.image(this.word, state);
  }
}
