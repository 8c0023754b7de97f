import { subtract } from '../../protocol/geometry/vector.js';
import { mayReach } from '../solids/solid.js';
import { OrganTree } from '../organ-tree.js';
import { inScene, rowCount, type Service, setAnswer } from '../service.js';

/** The answer when there is no other organ. */
const FAR_METRES = 1e6;

/** ?Near(d): the distance to the nearest organ, of any plant, other than the stem that carries the query. */
export const nearService: Service = {
  queries: ['Near'],

  answer(scene, batches) {
    for (const { plant, table } of batches) {
      for (let row = 0; row < rowCount(table); row++) {
        const point = inScene(plant, table.position, row);
        const isOther = (organ: number): boolean => organ !== table.stem[row];
        // The plant's own organs come first: they are the likeliest to rule out the other plants.
        let nearest = OrganTree.of(plant.organs).distanceFrom(
          subtract(point, plant.origin),
          isOther,
          FAR_METRES,
        );
        for (const other of scene.plants) {
          if (other === plant || !mayReach(other.bounds(), point, point, nearest)) continue;
          nearest = OrganTree.of(other.organs).distanceFrom(
            subtract(point, other.origin),
            () => true,
            nearest,
          );
        }
        setAnswer(table, row, [nearest]);
      }
    }
  },
};
