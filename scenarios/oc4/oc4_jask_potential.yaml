# The same as oc4_jask_strip, in potential flow.
format: 1
base: oc4_jask_strip
models: {hydrodynamics: potential}
