# The rotor alone at 11.4 m/s.
format: 1
base: oc4_rotor_8
site: {wind: {speed: 11.4}}
rotor: {speed: 12.1, pitch: 0}
