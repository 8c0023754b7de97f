description: A bean on a pole
plants:
  - { model: bean }
obstacles:
  - { shape: cylinder, at: [0.08, 0, 0], radius: 0.02, height: 2 }
