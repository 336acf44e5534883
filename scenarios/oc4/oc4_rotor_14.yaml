# The rotor alone at 14 m/s.
format: 1
base: oc4_rotor_8
site: {wind: {speed: 14}}
rotor: {speed: 12.1, pitch: 8.7}
