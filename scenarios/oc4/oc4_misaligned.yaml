# Waves at 30 degrees to a turbulent rated wind.
format: 1
turbine: oc4_semi
site:
  base: oc4
  wind: {speed: 11.4, shear: 0.14, turbulence: {iec_class: B}}
  waves: {kind: jonswap, significant_height: 6, peak_period: 10, gamma: 2.87, direction: 30}
models: {mooring: dynamic, structure: flexible, wave_kinematics: stretched}
