# The rotor alone at 25 m/s.
format: 1
base: oc4_rotor_8
site: {wind: {speed: 25}}
rotor: {speed: 12.1, pitch: 23.47}
