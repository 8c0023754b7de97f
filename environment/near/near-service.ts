import { type Bounds, boundsOf, subtract } from '../../protocol/geometry/vector.js';
import { mayReach } from '../solids/solid.js';
import { OrganTree } from '../organ-tree.js';
import { inScene, type QueryBatch, rowCount, type ScenePlant, type Service, setAnswer } from '../service.js';

/** The answer when there is no other organ. */
const FAR_METRES = 1e6;

interface Bounded {
  plant: ScenePlant;
  bounds: Bounds;
}

/** ?Near(d): the distance to the nearest organ, of any plant, other than the stem that carries the query. */
export const nearService: Service = {
  queries: ['Near'],

  answer(scene, batches) {
    const asking = batches.filter(({ table }) => rowCount(table) > 0);
    if (asking.length === 0) return;
    // A plant that asks needs its tree anyway, and that has its bounds.
    const askers = new Set(asking.map(({ plant }) => plant));
    const stand = scene.plants.map((plant) => ({
      plant,
      bounds: askers.has(plant) ? OrganTree.of(plant.organs).bounds(plant.origin) : plant.bounds(),
    }));
    for (const batch of asking) answerNear(batch, stand);
  },
};

function answerNear({ plant, table }: QueryBatch, stand: readonly Bounded[]): void {
  // The plant's own organs come first: they rule out most other plants for all of its queries at once.
  const own = OrganTree.of(plant.organs);
  const distances = new Float64Array(rowCount(table)).map((_, row) =>
    own.distanceFrom(
      subtract(inScene(plant, table.position, row), plant.origin),
      (organ) => organ !== table.stem[row],
      FAR_METRES,
    ),
  );
  const reach = distances.reduce((a, b) => Math.max(a, b));
  const { min, max } = boundsOf(table.position, plant.origin);
  const neighbours = stand.filter(
    (other) => other.plant !== plant && mayReach(other.bounds, min, max, reach),
  );
  distances.forEach((nearest, row) => {
    const point = inScene(plant, table.position, row);
    for (const { plant: other, bounds } of neighbours)
      if (mayReach(bounds, point, point, nearest))
        nearest = OrganTree.of(other.organs).distanceFrom(subtract(point, other.origin), () => true, nearest);
    setAnswer(table, row, [nearest]);
  });
}
