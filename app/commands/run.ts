import { existsSync } from 'node:fs';
import { loadScenario, seemsToNeedEnvironment } from '../../scenarios/load/load.js';
import type { Overrides } from '../../scenarios/format/scenario.js';
import { withEnvironmentStarting } from '../../scenarios/run/node-links.js';
import { growAndWrite, type GrowthFlags } from '../growth.js';
import { usesDefaults } from '../outputs/plan.js';
import { STANDARD_INPUT, takeStandardInput } from '../standard-input.js';

export type RunFlags = Overrides & GrowthFlags;

export async function run(target: string, flags: RunFlags): Promise<void> {
  if (target === STANDARD_INPUT) return run(await takeStandardInput(), flags);
  const given =
    /\.json$/i.test(target) &&
    existsSync(target) &&
    (await import('../../scenarios/recipe/manifest.js')).recipeIn(target);
  if (given) {
    const { unfolded } = await import('../../scenarios/recipe/unfold.js');
    const { seed = given.seed, steps = given.steps, set = [] } = flags;
    const recipe = { ...given, seed, steps, set: { ...given.set, ...Object.fromEntries(set) } };
    return unfolded(recipe, flags.allowCode, (scenario) =>
      growAndWrite({ scenario, recipe, input: target }, flags),
    );
  }
  // A run that takes checkpoints has its environment in this process.
  const startsEarly = !flags.checkpoint && (flags.env !== undefined || seemsToNeedEnvironment(target));
  const grow = (): Promise<void> => loadAndGrow(target, flags);
  return startsEarly ? withEnvironmentStarting(flags.threads, grow) : grow();
}

async function loadAndGrow(target: string, flags: RunFlags): Promise<void> {
  const load = (): ReturnType<typeof loadScenario> => loadScenario(target, flags);
  if (!flags.checkpoint && !usesDefaults(flags))
    return growAndWrite({ scenario: await load(), input: target }, flags);
  const { scenario, recipes } = await (
    await import('../../scenarios/recipe/gather.js')
  ).gather([load], flags);
  return growAndWrite({ scenario, recipe: recipes[0], input: target }, flags);
}
