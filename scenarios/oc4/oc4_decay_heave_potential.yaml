# The same as oc4_decay_heave_strip, in potential flow.
format: 1
base: oc4_decay_heave_strip
models: {hydrodynamics: potential}
