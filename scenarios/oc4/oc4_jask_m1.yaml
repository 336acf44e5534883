# Model 1 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 24, height: 6.3}}
models: {hydrodynamics: potential}
