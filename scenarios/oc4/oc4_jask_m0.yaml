# Model 0 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: null}
models: {hydrodynamics: potential}
