import { cross, norm, unit, type Vector, vectorAt } from '../../protocol/vector.js';
import type { View } from '../view/view.js';
import { type Artist, clampedSides } from './artist.js';
import type { Pose } from './pose.js';
import type { Tropisms } from './tropisms.js';

export interface TurtleParts {
  readonly view: View;
  readonly pose: Pose;
  readonly tropisms: Tropisms | undefined;
  readonly artist: Artist | undefined;
}

/** `values` has only the parameters that the module was given. */
export type Command = (turtle: TurtleParts, values: readonly (number | undefined)[]) => void;

const vectorOf = ([x = 0, y = 0, z = 0]: readonly (number | undefined)[]): Vector => [x, y, z];

const setHeading: Command = ({ pose, tropisms }, values) => {
  const heading = unit(vectorOf(values));
  if (norm(heading) === 0) return;
  const left = values.length >= 6 ? cross(heading, vectorAt(values as number[], 1)) : undefined;
  if (left && norm(left) > 0) return pose.orient(heading, left);
  pose.aim(heading);
  tropisms?.removeTwist();
};

const drawDisc =
  (facesScreen: boolean, isRing: boolean): Command =>
  ({ artist }, [diameter]) =>
    artist?.disc(diameter ?? artist.pen.width, facesScreen, isRing);

const addElasticity =
  (sign: number): Command =>
  ({ tropisms }, [id = 1, amount]) =>
    tropisms?.changeElasticity(id, (elasticity, step) => elasticity + sign * (amount ?? step));

/** By the letters after the @. */
export const AT_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    M: ({ pose }, values) => (pose.position = vectorOf(values)),
    v: ({ pose }) => pose.rollToVertical(),
    R: setHeading,
    D: ({ pose }, [scale]) => (pose.scale = scale ?? pose.scale),
    Di: ({ pose, view }, [factor]) => (pose.scale *= factor ?? view.scaleStep),
    Dd: ({ pose, view }, [divisor]) => (pose.scale /= (divisor ?? view.scaleStep) || 1),
    Ts: ({ tropisms }, [id = 1, value]) =>
      tropisms?.changeElasticity(id, (elasticity) => value ?? elasticity),
    T: addElasticity(1),
    Ti: addElasticity(1),
    Td: addElasticity(-1),
    Tp: ({ tropisms }) => tropisms?.removeTwist(),
    Tf: ({ tropisms }) => tropisms?.keepTwist(),
    O: ({ artist }, [diameter]) => artist?.sphere(diameter),
    o: drawDisc(true, false),
    c: drawDisc(false, false),
    bo: drawDisc(true, true),
    bc: drawDisc(false, true),
    '!': ({ artist, view }, [sides]) => artist && (artist.pen.sides = clampedSides(sides ?? view.sides)),
  }),
);
