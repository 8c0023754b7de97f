seed: 3
steps: 9
plants:
  - { model: shrub.l }
  - { model: shrub.l, at: [0.3, 0, 0], start: 2, set: { VIGOUR: 0.15 } }
  - { model: bean, at: [1, 0, 0] }
obstacles:
  - { shape: cylinder, at: [1.04, 0, 0], radius: 0.02, height: 1 }
  - { shape: sphere, at: [-2, 1, 0], radius: 0.1, loose: true }
pruning:
  - { shape: cylinder, at: [0, -1, 0], radius: 0.25, height: 1.7, plants: [0] }
soil: { size: [1, 0.4, 1], cell: 0.2, water: 2 }
light: { rays: 8 }
