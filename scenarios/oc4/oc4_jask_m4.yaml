# Model 4 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 30, height: 2.7}}
models: {hydrodynamics: potential}
