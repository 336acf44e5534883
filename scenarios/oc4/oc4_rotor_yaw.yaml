# The rotor alone at 8 m/s, yawed 20 degrees out of the wind.
format: 1
base: oc4_rotor_8
rotor: {nacelle_yaw: 20}
