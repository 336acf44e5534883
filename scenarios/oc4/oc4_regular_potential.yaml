# The same as oc4_regular_strip, in potential flow.
format: 1
base: oc4_regular_strip
models: {hydrodynamics: potential}
