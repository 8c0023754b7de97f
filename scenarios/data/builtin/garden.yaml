description: Clipped yews, birches that compete for light, and beans on poles
plants:
  - { model: yew, at: [-3.1, 0, 2.6], steps: 44 }
  - { model: yew, at: [-1.5, 0, 3.1], steps: 34 }
  - { model: birch, at: [-1.1, 0, -1], steps: 22 }
  - { model: birch, at: [0.7, 0, -1.2], steps: 22 }
  - { model: bean, at: [2.7, 0, 2.4], steps: 110 }
  - { model: bean, at: [3.5, 0, 2], steps: 110, set: { HANDEDNESS: -1 } }
obstacles:
  - { shape: cylinder, at: [2.78, 0, 2.4], radius: 0.02, height: 2 }
  - { shape: cylinder, at: [3.5, 0, 1.9], radius: 0.02, height: 2 }
pruning:
  - { shape: cone, at: [-3.1, 0, 2.6], radius: 0.65, height: 1.8, plants: [0] }
  - { shape: sphere, at: [-1.5, 0.46, 3.1], radius: 0.5, plants: [1] }
light:
  sky: overcast
  rays: 16
