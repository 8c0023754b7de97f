// A service with every member, tool and field of the scene that was released.
export default ({ by }, { rowCount, inScene, setAnswer }) => {
  let count = 0;
  return {
    queries: ['Count'],
    answer({ step, purpose, isLast, wantsMetrics, plants, obstacles }, batches) {
      if (purpose === 'grow' && !isLast) count += by + obstacles.length;
      for (const { plant, table } of batches)
        for (let row = 0; row < rowCount(table); row++)
          setAnswer(table, row, [count, inScene(plant, table.position, row)[1] + plant.origin[2]]);
      for (const { index, organs, bounds, report } of wantsMetrics ? plants : [])
        report.metrics.asked = step + index + organs.kind.length + Number(bounds().max[1] > 3);
    },
    save: () => count,
    restore: (saved) => (count = saved),
    close: async () => {},
  };
};
