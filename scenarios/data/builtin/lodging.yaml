description: Wheat after a storm. The weak straw in the east has lodged, and the stiff straw in the west stands.
plants:
  - {
      model: wheat,
      at: [-0.75, 0, 0],
      random: { count: 40, size: [0.7, 0.5], gap: 0.04 },
      set: { FOOT: 1, YIELD: 3e7 },
    }
  - { model: wheat, at: [0.1, 0, 0], random: { count: 40, size: [0.7, 0.5], gap: 0.04 } }
wind: { speed: 6, azimuth: 270, from: 19, until: 23 }
