description: Borchert and Honda's tree left alone, and with its lowest branch cut in step 16
plants:
  - { model: borchert-honda, at: [-3.3, 0, 0] }
  - { model: borchert-honda, at: [3.3, 0, 0], set: { PRUNE: 16 } }
