description: A hawthorn on a knoll, shaped by the west wind that has now dropped
plants:
  - { model: hawthorn }
terrain:
  size: [3.6, 2.4]
  at: [0.3, 0, 0]
  heights:
    - [0, 0, 0, 0, 0, 0, 0, 0, 0]
    - [0, 0.04, 0.11, 0.15, 0.15, 0.11, 0.06, 0.02, 0]
    - [0, 0.1, 0.25, 0.34, 0.33, 0.24, 0.13, 0.04, 0]
    - [0, 0.12, 0.31, 0.41, 0.4, 0.3, 0.16, 0.05, 0]
    - [0, 0.09, 0.24, 0.33, 0.32, 0.23, 0.13, 0.04, 0]
    - [0, 0.03, 0.1, 0.14, 0.14, 0.11, 0.05, 0.02, 0]
    - [0, 0, 0, 0, 0, 0, 0, 0, 0]
wind: { speed: 11, azimuth: 270, until: 23 }
contact: { self: false }
