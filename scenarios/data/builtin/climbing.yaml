description: Two beans that find their poles, and one that has none
plants:
  - { model: bean, at: [-0.7, 0, 0] }
  - { model: bean, at: [0, 0, 0], set: { HANDEDNESS: -1 } }
  - { model: bean, at: [0.9, 0, 0] }
obstacles:
  - { shape: cylinder, at: [-0.62, 0, 0], radius: 0.02, height: 2 }
  - { shape: cylinder, at: [0, 0, -0.12], radius: 0.012, height: 2 }
