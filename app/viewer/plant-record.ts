import type { Word } from '../../plant/word/word.js';
import { declaredQuery } from '../../plant/turtle/actions.js';
import { moduleOf } from '../../plant/word/image.js';
import type { Drawing } from '../../plant/drawing/sketch.js';
import { type Organs, STEM } from '../../protocol/geometry/organs.js';
import type { PlantState } from '../../scenarios/run/run.js';
import { coloringOf } from '../../plant/drawing/coloring.js';
import { withVisibleHairlines } from '../scenery/hairlines.js';
import { batchesOf } from '../three/batches.js';
import type { Answers, PlantPart, WordData } from './wire.js';

const [DRAWS, DRAWS_STEM] = [1, 2];
/** These ask about the organs that the next module draws, if it draws any. */
const LOOKS_AHEAD = ['?Light', '?Spectrum'];

/** Follows one plant through a run, for what no single step shows: its organs' last answers. */
export class PlantRecord {
  private drawing?: Drawing;
  private answers?: Required<Answers>;
  /** The last answered step, whose answers are listed only if a later one is shown with them. */
  private unlisted?: { step: number; word: Word; drawing: Drawing };

  follow(state: PlantState, step: number): void {
    const [drawing, earlier] = [state.drawing(), this.drawing];
    if (drawing === earlier) return;
    const answers = state.isAnswered ? undefined : this.lastAnswers();
    if (state.isAnswered) this.unlisted = { step, word: state.word, drawing };
    else if (answers && earlier) {
      const modules = new Map(
        Array.from(drawing.organs.serial ?? [], (serial, organ) => [serial, moduleOf(drawing.origin[organ])]),
      );
      const moved = new Map<number, number | undefined>();
      earlier.organs.serial?.forEach(
        (serial, was) => modules.has(serial) && moved.set(moduleOf(earlier.origin[was]), modules.get(serial)),
      );
      this.answers = { ...answers, owner: answers.owner.map((module) => moved.get(module) ?? -1) };
    }
    this.drawing = drawing;
  }

  part(state: PlantState): PlantPart {
    const [drawing, answers] = [state.drawing(), this.lastAnswers()];
    const { kind, shape, parent, start, end, startRadius, endRadius, serial, born } =
      drawing.organs as Required<Organs>;
    const { color, colors, labels } = coloringOf(drawing, state.planting.model.view);
    return {
      ...{ kind, shape, parent, start, end, startRadius, endRadius, serial, born, color, colors, labels },
      batches: batchesOf(withVisibleHairlines(drawing)),
      pixel: drawing.pixel,
      stress: drawing.stress,
      texture: drawing.texturing?.texture,
      module: drawing.origin.map(moduleOf),
      word: dataOf(state.word),
      answers: answers && { ...answers, word: state.isAnswered ? undefined : answers.word },
    };
  }

  private lastAnswers(): Required<Answers> | undefined {
    if (!this.unlisted) return this.answers;
    const { step, word, drawing } = this.unlisted;
    this.unlisted = undefined;
    return (this.answers = { step, word: dataOf(word), ...queriesOf(word, drawing) });
  }
}

function dataOf({ format: { alphabet }, symbols, parameters, length, parameterCount }: Word): WordData {
  return {
    letters: [...alphabet.letters],
    arities: [...alphabet.arities],
    parameterNames: alphabet.parameterNames,
    symbols: symbols.subarray(0, length),
    parameters: parameters.subarray(0, parameterCount),
  };
}

/** A query belongs to the stem that carries it, or to the organ that it asks about. */
function queriesOf(
  { symbols, length, format }: Word,
  { origin, organs }: Drawing,
): Pick<Answers, 'query' | 'owner'> {
  const { letters, nesting } = format.alphabet;
  const draws = new Uint8Array(length + 1);
  origin.forEach(
    (module, organ) => (draws[moduleOf(module)] |= organs.kind[organ] === STEM ? DRAWS_STEM : DRAWS),
  );
  const isQuery = letters.map((letter) => declaredQuery(letter) !== undefined);
  const isE = letters.map((letter) => letter === 'E');
  const query: number[] = [];
  const owner: number[] = [];
  const carriers: number[] = [];
  for (let i = 0, carrier = -1; i < length; i++) {
    const kind = symbols[i];
    if (nesting[kind] > 0) carriers.push(carrier);
    else if (nesting[kind] < 0) carrier = carriers.pop() ?? carrier;
    else if (draws[i] & DRAWS_STEM) carrier = i;
    if (!isQuery[kind] && !(isE[kind] && letters[symbols[i - 1]] === '?')) continue;
    query.push(i);
    owner.push(draws[i + 1] && LOOKS_AHEAD.includes(letters[kind]) ? i + 1 : carrier);
  }
  return { query: Int32Array.from(query), owner: Int32Array.from(owner) };
}
