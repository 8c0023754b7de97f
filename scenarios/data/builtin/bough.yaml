description: An apple tree whose boughs sink as the fruit swells, beside one that bears none
plants:
  - { model: apple, at: [-1.2, 0, 0], set: { SET: 0 } }
  - { model: apple, at: [1.2, 0, 0] }
