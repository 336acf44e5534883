# The same as oc4_white_noise_strip, in potential flow.
format: 1
base: oc4_white_noise_strip
models: {hydrodynamics: potential}
