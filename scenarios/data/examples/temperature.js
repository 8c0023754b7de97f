// A service of one's own: ?Temperature(degrees) falls with height, and follows the seasons.

/** @type {import('espalier').ServiceFactory<{ ground?: number, lapse?: number, swing?: number, year?: number }>} */
export default function temperature(
  { ground = 12, lapse = 6, swing = 0, year = 12 },
  { rowCount, inScene, setAnswer },
) {
  return {
    queries: ['Temperature'],

    answer({ step }, batches) {
      const season = swing * Math.sin((2 * Math.PI * step) / year);
      for (const { plant, table } of batches) {
        for (let row = 0; row < rowCount(table); row++) {
          const [, height] = inScene(plant, table.position, row);
          setAnswer(table, row, [ground + season - lapse * height]);
        }
      }
    },
  };
}
