# Model 8 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 32, height: 2.1}}
models: {hydrodynamics: potential}
