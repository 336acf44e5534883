# The Iran-Amirkabir rig, unmoored, in the head sea of its paper. Gamma is ASSUMED.
format: 1
turbine: amirkabir
site:
  water_depth: 1000
  water_density: 1010
  waves: {kind: jonswap, significant_height: 7, peak_period: 13.25, gamma: 3.3}
time_step: 0.1
