import { BUILT_IN_QUERIES } from '../../environment/environment.js';
import { lint } from '../../plant/language/lint.js';
import { Problems } from '../../plant/text/problems.js';
import { formatDiagnostic } from '../../protocol/common/failure.js';
import { loadScenario } from '../../scenarios/load/load.js';
import { checkQueries, type Overrides } from '../../scenarios/format/scenario.js';

/** Errors are thrown. Warnings alone leave the exit status at 0. */
export async function check(target: string, overrides: Overrides): Promise<void> {
  // Loading only names the programs, and nothing is run here.
  const scenario = await loadScenario(target, { ...overrides, allowCode: true });
  const { plants, warnings, world, services = [], environment } = scenario;
  const problems = new Problems();
  for (const { syntax, source } of new Set(plants.map(({ model }) => model))) lint(syntax, source, problems);
  const messages = new Set([...warnings, ...problems.warnings].map(formatDiagnostic));
  for (const message of messages) console.error(message);
  if (services.length === 0 && !environment?.address)
    checkQueries(scenario, [...BUILT_IN_QUERIES, ...('cpfg' in world ? ['E'] : [])]);
  console.log(
    `${target}: no errors${messages.size > 0 ? `, ${messages.size} warning${messages.size === 1 ? '' : 's'}` : ''}`,
  );
}
