// What each kind of module means to the kernel. kernel/image.ts and organs.ts give the layouts.

import type { Surface } from '../../drawing/surfaces.js';
import type { View } from '../../view/view.js';
import type { Alphabet } from '../../word/alphabet.js';
import { TURTLE_QUERIES } from '../../word/command-names.js';
import { needsParameter } from '../../word/tissue-commands.js';
import { Action } from '../actions.js';
import { type KindTables, kindTables } from '../kind-tables.js';
import { Code } from './codes.js';
import type { Kernel } from './kernel.js';

export interface Task {
  answers: boolean;
  draws: boolean;
  hasBody: boolean;
}

interface Instruction {
  code: Code;
  operand?: number;
  surface?: Surface;
  /** The prefix that it is. */
  starts?: Action;
}

const INSTRUCTION_WORDS = 8;
/** In the order of their tables, after that for a symbol that stands alone. */
const PREFIXES = [Action.At, Action.Surface, Action.Question];
const [NOTHING, UNKNOWN]: Instruction[] = [{ code: Code.Nothing }, { code: Code.Unknown }];

const PLAIN = new Map<Action, Instruction>([
  [Action.None, NOTHING],
  [Action.TurnLeft, { code: Code.Turn, operand: 1 }],
  [Action.TurnRight, { code: Code.Turn, operand: -1 }],
  [Action.PitchDown, { code: Code.Pitch, operand: 1 }],
  [Action.PitchUp, { code: Code.Pitch, operand: -1 }],
  [Action.RollRight, { code: Code.Roll, operand: 1 }],
  [Action.RollLeft, { code: Code.Roll, operand: -1 }],
  [Action.TurnAround, { code: Code.TurnAround }],
  [Action.Push, { code: Code.Push }],
  [Action.Pop, { code: Code.Pop }],
  [Action.Aim, { code: Code.Aim }],
  [Action.RollLevel, { code: Code.RollLevel }],
  [Action.Cut, { code: Code.Cut }],
  [Action.Widen, { code: Code.Width, operand: 1 }],
  [Action.Narrow, { code: Code.Width, operand: -1 }],
  [Action.NextColor, { code: Code.Color, operand: 1 }],
  [Action.PreviousColor, { code: Code.Color, operand: -1 }],
]);

const known = new WeakMap<KindTables, Instructions[]>();

export function instructionsFor(alphabet: Alphabet, view: View, task: Task): Instructions {
  const kinds = kindTables(alphabet, view, task.draws);
  if (!known.has(kinds)) known.set(kinds, []);
  const own = known.get(kinds) as Instructions[];
  return (own[2 * Number(task.answers) + Number(task.hasBody)] ??= new Instructions(
    alphabet,
    view,
    kinds,
    task,
  ));
}

export class Instructions {
  /** The names of the queries, in the order of their tables. */
  readonly queries: string[] = [];
  private readonly all: Instruction[];
  /** What was last written for the kernel, which always has it at the same address. */
  private bytes?: Uint8Array;

  constructor(
    private readonly alphabet: Alphabet,
    private readonly view: View,
    private readonly kinds: KindTables,
    private readonly task: Task,
  ) {
    const each = (instructionOf: (kind: number) => Instruction): Instruction[] =>
      alphabet.letters.map((_, kind) => instructionOf(kind));
    this.all = [
      ...each((kind) => this.alone(kind)),
      ...each((kind) => this.afterAt(kind)),
      ...each((kind) => this.afterTilde(kind)),
      ...each((kind) => this.afterQuestion(kind)),
    ];
  }

  /** Clears the kernel's memory, and puts them first in it. Gives their address, or nothing if they do not fit. */
  load(kernel: Kernel): number | undefined {
    kernel.clear();
    const bytes = (this.bytes ??= this.laidOut(kernel.top));
    const address = kernel.reserve(bytes.length);
    if (!kernel.makeRoom()) return undefined;
    if (kernel.loaded !== this) kernel.view(Uint8Array, address, bytes.length).set(bytes);
    kernel.loaded = this;
    return address;
  }

  private alone(kind: number): Instruction {
    const action: Action = this.kinds.actions[kind];
    const arity = this.alphabet.arities[kind];
    if (PREFIXES.includes(action)) return arity > 0 ? UNKNOWN : { code: Code.Nothing, starts: action };
    if (action === Action.Query) return this.query(this.kinds.queries[kind] as string);
    if (action === Action.Tissue) return this.tissue(kind);
    if (action !== Action.Move) return PLAIN.get(action) ?? UNKNOWN;
    const letter = this.task.draws ? this.kinds.moves[kind] : 'f';
    return { code: letter === 'f' ? Code.Move : letter === 'g' ? Code.Feel : Code.Stem };
  }

  /** The whole turtle reports a parameter that is missing. */
  private tissue(kind: number): Instruction {
    const { letters, arities } = this.alphabet;
    if (arities[kind] === 0 && needsParameter(letters[kind])) return UNKNOWN;
    return this.task.hasBody ? { code: Code.Tissue } : NOTHING;
  }

  private afterAt(kind: number): Instruction {
    const letter = this.alphabet.letters[kind];
    if (letter === 'v') return { code: Code.RollLevel };
    if (letter === 'M') return { code: Code.Position };
    if (letter === 'R' && this.alphabet.arities[kind] < 6) return { code: Code.Heading };
    if (letter !== 'O' && letter !== '!') return UNKNOWN;
    return this.task.draws ? { code: letter === 'O' ? Code.Sphere : Code.Sides } : NOTHING;
  }

  private afterTilde(kind: number): Instruction {
    const surface = this.kinds.surfaces[kind];
    if (surface.exit || surface.texture) return UNKNOWN;
    return this.task.draws ? { code: Code.Surface, surface } : NOTHING;
  }

  private afterQuestion(kind: number): Instruction {
    const letter = this.alphabet.letters[kind];
    if (letter === 'E') return this.query(letter);
    if (!TURTLE_QUERIES.includes(letter)) return UNKNOWN;
    return this.task.answers ? { code: Code.Answer, operand: TURTLE_QUERIES.indexOf(letter) } : NOTHING;
  }

  private query(name: string): Instruction {
    if (!this.task.answers || !this.task.draws) return NOTHING;
    if (!this.queries.includes(name)) this.queries.push(name);
    return { code: Code.Query, operand: this.queries.indexOf(name) };
  }

  /** The tables, and then the surfaces. */
  private laidOut(address: number): Uint8Array {
    const { arities } = this.alphabet;
    const tableBytes = 4 * INSTRUCTION_WORDS * arities.length;
    const places = new Map<Surface, number>();
    let size = tableBytes * (1 + PREFIXES.length);
    for (const { surface } of this.all)
      if (surface && !places.has(surface)) {
        places.set(surface, size);
        size += bytesOf(surface);
      }
    const words = new Int32Array(size / 4);
    this.all.forEach(({ code, operand = 0, surface, starts }, i) => {
      const organs = Number(code === Code.Stem || code === Code.Surface || code === Code.Sphere);
      const nesting = Number(code === Code.Push) - Number(code === Code.Pop);
      const next = address + tableBytes * (1 + PREFIXES.indexOf(starts ?? Action.None));
      const own = surface ? address + (places.get(surface) as number) : operand;
      const mesh = [surface?.vertices.length ?? 0, surface?.triangles.length ?? 0];
      words.set(
        [organs, ...mesh, nesting, code, arities[i % arities.length], next, own],
        INSTRUCTION_WORDS * i,
      );
    });
    for (const [surface, place] of places) this.putSurface(surface, words.buffer, place);
    return new Uint8Array(words.buffer);
  }

  private putSurface({ vertices, triangles, tip, color }: Surface, buffer: ArrayBuffer, place: number): void {
    new Int32Array(buffer, place).set([vertices.length / 3, triangles.length]);
    const numbers = new Float64Array(buffer, place + 8, 1 + vertices.length + 3);
    numbers[0] = (this.view.hasColorMap ? color : undefined) ?? NaN;
    numbers.set(vertices, 1);
    numbers.set(tip, 1 + vertices.length);
    new Uint32Array(buffer, numbers.byteOffset + numbers.byteLength).set(triangles);
  }
}

const bytesOf = ({ vertices, triangles }: Surface): number =>
  8 * (2 + vertices.length + 3 + Math.ceil(triangles.length / 2));
