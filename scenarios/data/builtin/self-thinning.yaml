description: An endless, dense stand of birches that thins itself
steps: 44
plants:
  - { model: birch, random: { count: 64, size: [4, 4], gap: 0.25 }, start: [0, 3] }
light:
  rays: 12
  periodic: [-2, -2, 2, 2]
