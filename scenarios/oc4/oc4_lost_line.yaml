# The upwind line parts at its fairlead in rated wind, and the turbine drifts onto the other two.
format: 1
turbine: oc4_semi
site:
  base: oc4
  wind: {speed: 11.4, shear: 0.14}
  waves: {kind: jonswap, significant_height: 6, peak_period: 10, gamma: 2.87}
line_break: {line: 1, time: 300}
models: {mooring: dynamic, structure: flexible, wave_kinematics: stretched}
