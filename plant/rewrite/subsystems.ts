import { RunError } from '../../protocol/common/failure.js';
import type { CallStack } from './pass.js';
import type { Program } from './program.js';
import type { ModelState } from './state.js';
import type { Call, Word } from '../word/word.js';

/** Keeps track of the sub-L-systems that a pass over `word` is within. */
export class Subsystems implements CallStack {
  /** The calls of the new word, by the index of their module. */
  readonly calls = new Map<number, Call>();
  private readonly entered: { system: number; index: number; outer: Float64Array }[] = [];

  /** The blocks run when the word grows, and not when it is only drawn. */
  constructor(
    private readonly program: Program,
    private readonly word: Word,
    private readonly state: ModelState,
    private readonly runsBlocks: boolean,
  ) {}

  get current(): number {
    return this.entered.at(-1)?.system ?? 0;
  }

  enter(label: number, index: number, newIndex: number): void {
    const system = this.program.growth.findIndex(({ id }) => id === label);
    if (system < 0) throw new RunError('model', `?(${label}) calls an L-system that the model does not have`);
    const own = this.variablesOf(system);
    this.entered.push({ system, index: newIndex, outer: own.slice() });
    const earlier = this.word.calls?.get(index);
    if (earlier?.system === system) own.set(earlier.variables);
    else own.fill(0);
    if (!this.runsBlocks) return;
    if (earlier?.system !== system) this.program.blocks[system].start(this.state);
    this.program.blocks[system].starteach(this.state);
  }

  leave(): boolean {
    const call = this.entered.pop();
    if (!call) return false;
    const { system, index, outer } = call;
    if (this.runsBlocks) this.program.blocks[system].endeach(this.state);
    this.calls.set(index, { system, variables: this.variablesOf(system).slice() });
    this.variablesOf(system).set(outer);
    return true;
  }

  /** Runs the End block of every call in the word. */
  finish(): void {
    for (const { system, variables } of this.word.calls?.values() ?? []) {
      this.variablesOf(system).set(variables);
      this.program.blocks[system].end(this.state);
    }
  }

  private variablesOf(system: number): Float64Array {
    return this.state.variables.subarray(...this.program.globalSlots[system]);
  }
}
