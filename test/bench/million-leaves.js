// Run as a process of its own, so that its peak memory is this scene's alone.
import { traceCanopy } from '#built/environment/light/mesh-light.js';
import { startWorkerPool } from '#built/environment/tracing/node-worker-pool.js';
import { lightSchema } from '#built/environment/light/settings.js';
import { randomCanopy } from '../support/canopies.js';

const pool = await startWorkerPool(2);
const settings = lightSchema.parse({
  leaf: { reflectance: 0.1, transmittance: 0.05 },
  periodic: [0, 0, 10, 10],
  rays: 4,
});
await traceCanopy(pool, randomCanopy({ leaves: 1_000_000, leafAreaIndex: 3 }), settings, 0, true);
await pool.close();
console.log(Math.round(process.resourceUsage().maxRSS / 1024));
