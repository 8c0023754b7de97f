description: Beets whose roots compete for water, and one that has its soil to itself
plants:
  - { model: beet, at: [-1, 0, 0] }
  - { model: beet, at: [0.2, 0, 0], grid: { columns: 3, rows: 2, spacing: 0.14 } }
soil:
  cell: 0.1
  water: 50
  diffusion: 0.0003
