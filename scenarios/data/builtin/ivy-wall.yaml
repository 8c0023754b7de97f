description: An ivy that finds a wall and climbs it, and another that covers a boulder
plants:
  - { model: ivy, at: [-0.9, 0, 0.4] }
  - { model: ivy, at: [1.35, 0, 1.15] }
obstacles:
  - { shape: box, at: [-0.8, 0, -0.1], size: [2.4, 1.5, 0.2] }
  - { shape: sphere, at: [1.3, 0.3, 0.4], radius: 0.5 }
