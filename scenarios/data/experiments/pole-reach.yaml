description: How do a pole's radius and the distance of its axis change a bean's chance of climbing it?
scenario:
  plants:
    - { model: bean }
  obstacles:
    - { shape: cylinder, at: [0.15, 0, 0], radius: 0.02, height: 2 }
vary:
  obstacles[0].radius: [0.01, 0.05, 0.09, 0.13]
  obstacles[0].at[0]: [0.15, 0.25, 0.4]
replicates: 8
outcomes:
  climbed: { metric: height_climbed, above: 1.5 }
report: [climbed, height_climbed]
