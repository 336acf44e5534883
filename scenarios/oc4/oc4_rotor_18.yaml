# The rotor alone at 18 m/s.
format: 1
base: oc4_rotor_8
site: {wind: {speed: 18}}
rotor: {speed: 12.1, pitch: 14.92}
