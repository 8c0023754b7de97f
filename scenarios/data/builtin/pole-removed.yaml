description: Two beans, of which one has its pole taken away
steps: 90
plants:
  - { model: bean, at: [-1.2, 0, 0] }
  - { model: bean, at: [1.2, 0, 0] }
obstacles:
  - { shape: cylinder, at: [-1.12, 0, 0], radius: 0.02, height: 2 }
  - { shape: cylinder, at: [1.28, 0, 0], radius: 0.02, height: 2, until: 55 }
