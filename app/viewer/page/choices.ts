import type { Choices, Started } from '../wire.js';
import { byId, element, shortNumber } from './dom.js';

/** The seed, the steps and the models' constants. Without a server they can only be read. */
export class ChoiceForm {
  private choices: Required<Pick<Choices, 'set'>> & Choices = { set: {} };

  constructor(private readonly runAgain?: (choices: Choices) => void) {}

  show({ seed, steps, constants, chosen }: Started): void {
    const form = byId<HTMLFormElement>('choices');
    const focused = form.contains(document.activeElement)
      ? (document.activeElement as HTMLInputElement).name
      : undefined;
    const choices = (this.choices = { ...chosen, set: { ...chosen.set } });
    const whole = (name: 'seed' | 'steps', label: string, value: number, max: number): Node =>
      this.field(
        label,
        value,
        name in choices,
        { min: '0', max: String(max), step: '1' },
        (chosenValue) => (choices[name] = chosenValue),
      );
    const reset = element('button', { type: 'button', hidden: !this.runAgain }, 'Back to the files’ values');
    reset.onclick = () => this.runAgain?.({});
    form.replaceChildren(
      whole('seed', 'Seed', seed, 2 ** 32 - 1),
      whole('steps', 'Steps', steps, 2 ** 31 - 1),
      ...constants.flatMap(({ model, values }) => [
        ...(values.length > 0 ? [element('h2', {}, model)] : []),
        ...values.map(([name, value]) =>
          this.field(
            name,
            value,
            name in choices.set,
            { step: 'any' },
            (chosenValue) => (choices.set[name] = String(chosenValue)),
          ),
        ),
      ]),
      reset,
    );
    form.onsubmit = (event) => event.preventDefault();
    [...form.querySelectorAll('input')].find(({ name }) => name === focused)?.focus();
  }

  private field(
    name: string,
    value: number,
    isChanged: boolean,
    limits: Partial<HTMLInputElement>,
    choose: (value: number) => void,
  ): Node {
    const input = element('input', {
      type: 'number',
      name,
      value: shortNumber(value, 6),
      required: true,
      disabled: !this.runAgain,
      ...limits,
    });
    input.onchange = () => {
      if (!input.reportValidity()) return;
      choose(input.valueAsNumber);
      this.runAgain?.(this.choices);
    };
    return element('label', { className: isChanged ? 'changed' : '' }, name, input);
  }
}
