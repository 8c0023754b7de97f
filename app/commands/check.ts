import { BUILT_IN_QUERIES } from '../../environment/environment.js';
import { lint } from '../../plant/language/lint.js';
import { Problems } from '../../plant/language/problems.js';
import { formatDiagnostic } from '../../protocol/failure.js';
import { loadScenario } from '../../scenarios/load.js';
import { checkQueries, type Overrides } from '../../scenarios/scenario.js';

/** Errors are thrown. Warnings alone leave the exit status at 0. */
export async function check(target: string, overrides: Overrides): Promise<void> {
  const { plants, warnings } = await loadScenario(target, overrides);
  const problems = new Problems();
  for (const { syntax, source } of new Set(plants.map(({ model }) => model))) lint(syntax, source, problems);
  const messages = new Set([...warnings, ...problems.warnings].map(formatDiagnostic));
  for (const message of messages) console.error(message);
  checkQueries(plants, BUILT_IN_QUERIES);
  console.log(
    `${target}: no errors${messages.size > 0 ? `, ${messages.size} warning${messages.size === 1 ? '' : 's'}` : ''}`,
  );
}
