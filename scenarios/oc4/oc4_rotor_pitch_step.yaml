# The rotor alone at 8 m/s, pitched by 4 degrees at 20 s: a test of dynamic inflow.
format: 1
base: oc4_rotor_8
rotor: {pitch_schedule: [[20, 0], [20.5, 4]]}
