# A 50-year storm, with the rotor parked and feathered.
# The shear, the turbulence and gamma are ASSUMED.
format: 1
turbine: oc4_semi
site:
  base: oc4
  wind: {speed: 47.5, shear: 0.11, turbulence: {intensity: 0.11}}
  waves: {kind: jonswap, significant_height: 15, peak_period: 19.2, gamma: 1.05}
rotor: {mode: parked}
models: {mooring: dynamic, structure: flexible, wave_kinematics: stretched}
