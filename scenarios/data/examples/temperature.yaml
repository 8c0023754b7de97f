description: A shrub that stops at the frost line. Run it with --allow-code.
plants:
  - { model: frost.l }
services:
  - { module: temperature.js, settings: { ground: 12, lapse: 6 } }
