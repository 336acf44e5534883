# The rotor alone at 5 m/s.
format: 1
base: oc4_rotor_8
site: {wind: {speed: 5}}
rotor: {speed: 7.506, pitch: 0}
