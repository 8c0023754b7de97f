import { collisionServices } from '#built/environment/collision/services.js';
import { formOf } from '#built/environment/shapes/form.js';
import { worldSchema } from '#built/environment/world.js';
import { outerBounds } from '#built/protocol/geometry/organs.js';
import { compile } from '../support/models.js';
import { seeded } from '../support/random.js';
import { figure, inTurn, seconds } from './measure.js';

const SIDE = 10;

function obstacles() {
  const random = seeded(1);
  const shapes = [
    { shape: 'sphere', radius: 0.4 },
    { shape: 'box', size: [0.8, 0.8, 0.4] },
    { shape: 'cylinder', radius: 0.2, height: 2 },
    { shape: 'cone', radius: 0.5, height: 1 },
  ];
  return Array.from({ length: 100 }, (_, i) =>
    formOf({ ...shapes[i % 4], at: [0, 0, 0].map(() => SIDE * random()) }),
  );
}

/** Stems at random places in the obstacles' cube, each with a query. Their total volume does not depend on their number. */
function thicket(stems) {
  const size = 0.1 * Math.cbrt(10_000 / stems);
  const stem = `[@M(ran(${SIDE}),ran(${SIDE}),ran(${SIDE}))/(ran(360))&(ran(180))!(${size / 10})F(${size})?Contact(0,0,0,0,0)]`;
  const rules = `A(n) : n > 1 --> ${'A(n/10)'.repeat(10)}\nA(n) --> ${stem}`;
  const text = `query Contact\nLsystem: 1\nderivation length: 1\nAxiom: A(${stems})\ndecomposition\nmaximum depth: 9\n${rules}\nendlsystem`;
  const plant = compile(text).sow({ host: { print() {}, warn() {} } });
  plant.step();
  const [table] = plant.sense(true);
  return { table, organs: plant.organs() };
}

function oneStep({ table, organs }, forms) {
  const bounds = outerBounds(organs, [0, 0, 0]);
  const plant = {
    index: 0,
    origin: [0, 0, 0],
    organs: { ...organs },
    bounds: () => bounds,
    report: { metrics: {} },
  };
  const scene = {
    step: 0,
    purpose: 'grow',
    isLast: false,
    wantsMetrics: false,
    plants: [plant],
    obstacles: forms,
  };
  return seconds(() => {
    for (const service of collisionServices(worldSchema.parse({})))
      service.answer(scene, service.queries.includes(table.name) ? [{ plant, table }] : []);
  });
}

export default async function collision() {
  const [forms, small, large] = [obstacles(), thicket(10_000), thicket(100_000)];
  const times = await inTurn({ small: () => oneStep(small, forms), large: () => oneStep(large, forms) });
  console.log(`${small.table.stem.length} stems against 100 obstacles: ${figure(times.small)} s`);
  console.log(
    `${large.table.stem.length} stems: ${figure(times.large)} s, ${figure(times.large / times.small)} times as long`,
  );
}
