# The same as oc4_irregular_strip, in potential flow.
format: 1
base: oc4_irregular_strip
models: {hydrodynamics: potential}
