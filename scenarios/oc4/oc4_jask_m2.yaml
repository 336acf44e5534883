# Model 2 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 26, height: 5.1}}
models: {hydrodynamics: potential}
