# The rotor alone: the platform held, a uniform wind of 8 m/s, and speed and pitch fixed.
format: 1
turbine: oc4_semi
site: {base: oc4, wind: {speed: 8}}
rotor: {mode: fixed, speed: 9.156}
hold: [surge, sway, heave, roll, pitch, yaw]
transient: 60
duration: 100
