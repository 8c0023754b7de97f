scenario:
  steps: 4
  plants: [{ model: shrub.l }, { model: birch, at: [0.4, 0, 0] }]
  light: { rays: 8 }
vary: { VIGOUR: [0.1, 0.2] }
replicates: 2
