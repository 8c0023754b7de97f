import { Timeline } from '../../environment/shapes/timeline.js';
import { Terrain } from '../../environment/terrain/terrain.js';
import { coloringOf } from '../../plant/drawing/coloring.js';
import { withVisibleHairlines } from './hairlines.js';
import type { Color } from '../../plant/view/view.js';
import { type Organs, OTHER } from '../../protocol/geometry/organs.js';
import { asOneGroup, type GroupedMesh, type Mesh, tessellate } from '../../protocol/geometry/tessellate.js';
import {
  type Bounds,
  boundsOf,
  distance,
  isEmpty,
  unionOf,
  type Vector,
} from '../../protocol/geometry/vector.js';
import type { PlantState, StepState } from '../../scenarios/run/run.js';
import { type Scenario, scenarioAt } from '../../scenarios/format/scenario.js';
import { OBSTACLE, TERRAIN } from './coloring.js';
import { type Glazing, glazingOf } from './glazing.js';
import type { ShownLamp } from './lamps.js';
import { type Skin, skinOf } from './skin.js';

const MOST_TERRAIN = 2.5;

/** A plant or an obstacle, as pictures and mesh files show it. */
export interface Piece {
  name: string;
  at: Vector;
  mesh: GroupedMesh;
  /** For each group: its kind of organ, and an index into `colors`. */
  kind: Uint8Array;
  color: Uint32Array;
  backColor?: Uint32Array;
  colors: Color[];
  /** A picture is not framed to hold it. */
  isEndless?: boolean;
  /** Part of a background scene, which casts no shade in the simulation. */
  isProp?: boolean;
  skin?: Skin;
  glazing?: Glazing;
  lamp?: ShownLamp;
  /** A plant's. */
  organs?: Organs;
  labels?: { text: string; position: Vector; color: Color }[];
}

/** The plants come first, in their order. */
export async function sceneryOf(
  { world }: Scenario,
  { plants, step, poses, isLast }: StepState,
  isPicture = false,
): Promise<Piece[]> {
  const obstacles: Piece[] = [];
  for (const [i, form] of new Timeline(world.obstacles).at(step, poses).entries()) {
    if (!form) continue;
    const { mesh, at } = (await import('../../environment/solids/solids.js')).visibleSurface(
      form,
      world.obstacles[i].optics,
    );
    obstacles.push({
      ...plainPiece(`obstacle ${i}`, at, mesh, OBSTACLE),
      isEndless: world.obstacles[i].shape === 'plane',
      glazing: glazingOf(world.obstacles[i].optics, mesh),
    });
  }
  const props = plants.flatMap(({ planting: { model, at } }) =>
    model.view.props.map(({ mesh, color }, i) => ({
      ...plainPiece(`background ${i}`, at, mesh, color),
      isProp: true,
    })),
  );
  const pieces = [
    ...plants.map((plant, i) => plantPiece(plant, i, isPicture, isLast)),
    ...obstacles,
    ...props,
  ];
  if (!world.terrain) return pieces;
  const terrain = Terrain.of(world.terrain);
  const { mesh, at } = terrain.surface();
  const others = unionOf(
    pieces.filter(({ isEndless }) => !isEndless).map((piece) => boundsOf(piece.mesh.vertices, piece.at)),
  );
  return [...pieces, { ...plainPiece('terrain', at, mesh, TERRAIN), isEndless: dwarfs(terrain, others) }];
}

/** Only pictures show lamps, since they cast no shade. */
export async function litSceneryOf(scenario: Scenario, state: StepState): Promise<Piece[]> {
  const lamps = scenarioAt(scenario, state.step).world.light?.lamps.length
    ? (await import('./lamps.js')).shownLamps(scenario, state.step)
    : [];
  return [
    ...(await sceneryOf(scenario, state, true)),
    ...lamps.map((lamp, i) => ({ ...plainPiece(`lamp ${i}`, lamp.at, lamp.mesh, lamp.color), lamp })),
  ];
}

/** Whether a picture of the whole terrain would hardly show what stands on it. */
export const dwarfs = ({ bounds }: Terrain, others: Bounds): boolean =>
  !isEmpty(others) && distance(bounds.min, bounds.max) > MOST_TERRAIN * distance(others.min, others.max);

function plainPiece(name: string, at: Vector, mesh: Mesh, color: Color): Piece {
  return {
    name,
    at,
    mesh: asOneGroup(mesh),
    kind: Uint8Array.of(OTHER),
    color: Uint32Array.of(0),
    colors: [color],
  };
}

/** Several outputs show the last step. */
const lastMeshes = new WeakMap<Organs, GroupedMesh>();

function plantPiece(plant: PlantState, index: number, isPicture: boolean, isLast: boolean): Piece {
  const { name, at, model } = plant.planting;
  const drawing = isPicture ? withVisibleHairlines(plant.drawing()) : plant.drawing();
  const mesh = lastMeshes.get(drawing.organs) ?? tessellate(drawing.organs);
  if (isLast) lastMeshes.set(drawing.organs, mesh);
  const skin = skinOf(drawing, mesh, model.view.textures);
  return {
    name: `${name} ${index}`,
    at,
    mesh,
    skin,
    organs: drawing.organs,
    kind: drawing.organs.kind,
    ...coloringOf(drawing, model.view),
  };
}
