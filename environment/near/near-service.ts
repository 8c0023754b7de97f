import { subtract } from '../../protocol/vector.js';
import { OrganTree } from '../organ-tree.js';
import { inScene, rowCount, type Service, setAnswer } from '../service.js';

/** The answer when there is no other organ. */
const FAR_METRES = 1e6;

/** ?Near(d): the distance to the nearest organ, of any plant, other than the stem that carries the query. */
export const nearService: Service = {
  queries: ['Near'],

  answer(scene, batches) {
    if (batches.length === 0) return;
    const trees = scene.plants.map(({ organs }) => OrganTree.of(organs));
    for (const { plant, table } of batches) {
      for (let row = 0; row < rowCount(table); row++) {
        const point = inScene(plant, table.position, row);
        // The plant's own organs come first: they are the likeliest to rule out the other plants.
        let nearest = trees[plant.index].distanceFrom(
          subtract(point, plant.origin),
          table.stem[row],
          FAR_METRES,
        );
        for (const other of scene.plants) {
          if (other !== plant)
            nearest = trees[other.index].distanceFrom(subtract(point, other.origin), -1, nearest);
        }
        setAnswer(table, row, [nearest]);
      }
    }
  },
};
