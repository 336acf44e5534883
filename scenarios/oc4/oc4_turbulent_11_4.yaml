# Every model on, in class B turbulence at rated wind and the irregular sea.
format: 1
turbine: oc4_semi
site:
  base: oc4
  wind: {speed: 11.4, shear: 0.14, turbulence: {iec_class: B}}
  waves: {kind: jonswap, significant_height: 6, peak_period: 10, gamma: 2.87}
models: {hydrodynamics: potential, mooring: dynamic, structure: flexible}
output_step: 0.1
integrator: {tolerance: 1e-3}       # a quarter faster than the default, and the same to four digits
