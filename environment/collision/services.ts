import type { Service } from '../service.js';
import type { World } from '../world.js';
import { ClipService } from './clip-service.js';
import { contactService } from './contact-service.js';
import { Solids } from '../solids/solids.js';

export function collisionServices(world: World): Service[] {
  const solids = new Solids();
  return [contactService(solids, world.contact), new ClipService(world.pruning, solids)];
}
