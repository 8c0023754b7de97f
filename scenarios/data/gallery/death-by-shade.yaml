description: Two herbs in wet soil, of which one dies after a roof is put over it
steps: 36
plants:
  - { model: mortal, at: [-0.45, 0, 0] }
  - { model: mortal, at: [0.45, 0, 0] }
obstacles:
  - { shape: cylinder, at: [0.45, 0.75, 0], radius: 0.4, height: 0.02, from: 12 }
soil: { rain: 5 }
light:
  sun: { zenith: 0, azimuth: 0 }
