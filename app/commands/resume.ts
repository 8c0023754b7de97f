import { readCheckpoint } from '../../scenarios/recipe/checkpoint.js';
import { unfolded } from '../../scenarios/recipe/unfold.js';
import { growAndWrite, type GrowthFlags } from '../growth.js';

export type ResumeFlags = GrowthFlags & { steps?: number; allowCode?: boolean };

export async function resume(file: string, flags: ResumeFlags): Promise<void> {
  const checkpoint = readCheckpoint(file);
  const recipe = { ...checkpoint.recipe, steps: flags.steps ?? checkpoint.recipe.steps };
  await unfolded(recipe, flags.allowCode, (scenario) =>
    growAndWrite({ scenario, recipe, checkpoint, input: file }, flags),
  );
}
