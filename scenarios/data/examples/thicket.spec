radius: 0.3
