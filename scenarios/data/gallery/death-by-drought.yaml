description: Three herbs sown in turn, which die as each uses up the water around its root
steps: 26
plants:
  - { model: mortal, at: [-0.5, 0, 0] }
  - { model: mortal, at: [0, 0, 0], start: 7 }
  - { model: mortal, at: [0.5, 0, 0], start: 16 }
soil: { cell: 0.125, water: 150, diffusion: 0 }
