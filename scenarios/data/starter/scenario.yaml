# yaml-language-server: $schema=scenario.schema.json
# Metres; y is up, north is -z and east is +x.
seed: 1
plants:
  - { model: shrub.l, at: [-0.8, 0, 0] }
  - { model: shrub.l, at: [0.8, 0, 0], set: { ANGLE: 50 } }
obstacles: # They cast shade, and stop stems.
  - { shape: box, at: [0, 0, -0.8], size: [3, 0.8, 0.1] }
pruning: # What grows outside is cut. Plants count from 0.
  - { shape: box, at: [0.8, 0, 0], size: [0.7, 0.8, 0.7], plants: [1] }
light:
  sky: overcast
