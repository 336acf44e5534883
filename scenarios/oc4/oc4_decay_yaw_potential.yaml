# The same as oc4_decay_yaw_strip, in potential flow.
format: 1
base: oc4_decay_yaw_strip
models: {hydrodynamics: potential}
