import { inScene, rowCount, type Service, setAnswer } from '../service.js';
import { type Contact, mayReach, type Solid } from './solid.js';

const NO_CONTACT = [0, 0, 0, 0, 0];

/** ?Contact(hit, nx, ny, nz, depth): the deepest contact of the stem just drawn with an obstacle. */
export function contactService(obstacles: readonly Solid[]): Service {
  return {
    queries: ['Contact'],

    answer(_scene, batches) {
      for (const { plant, table } of batches) {
        let touching = 0;
        for (let row = 0; row < rowCount(table); row++) {
          const start = inScene(plant, table.sweepStart, row);
          const end = inScene(plant, table.sweepEnd, row);
          const radius = table.sweepRadius[row];
          let deepest: Contact | undefined;
          for (const obstacle of obstacles) {
            const contact = mayReach(obstacle.bounds, start, end, radius)
              ? obstacle.touch(start, end, radius)
              : undefined;
            if (contact && (!deepest || contact.depth > deepest.depth)) deepest = contact;
          }
          setAnswer(table, row, deepest ? [1, ...deepest.normal, deepest.depth] : NO_CONTACT);
          if (deepest) touching++;
        }
        plant.report.metrics.contacts = touching;
      }
    },
  };
}
