import type { Service } from '../service.js';
import { openEdges } from '../shapes/closure.js';
import type { Shape } from '../shapes/shape.js';
import type { World } from '../world.js';
import { clipService } from './clip-service.js';
import { contactService } from './contact-service.js';
import { ConvexSolid } from './convex-solid.js';
import { Physics } from './physics.js';
import type { Solid } from './solid.js';

export async function collisionServices(world: World): Promise<Service[]> {
  const physics = new Physics();
  const obstacles = await Promise.all(world.obstacles.map((shape) => solidOf(shape, physics)));
  const forms = await Promise.all(
    world.pruning.map(async (pruning) => ({ pruning, solid: await solidOf(pruning, physics) })),
  );
  return [contactService(obstacles), clipService(forms)];
}

export async function solidOf(shape: Shape, physics: Physics): Promise<Solid> {
  if (shape.shape !== 'mesh') return new ConvexSolid(shape, physics);
  const { MeshSolid } = await import('./mesh-solid.js');
  return new MeshSolid(shape, shape.at, openEdges(shape).length === 0);
}
