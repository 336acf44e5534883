# The water of the OC4 comparison: still, 200 m deep, and with no air above it.
format: 1
water_depth: 200
water_density: 1025
air_density: 1.225                  # used once a scenario adds wind
gravity: 9.80665
wind: null
current: null
waves: null
