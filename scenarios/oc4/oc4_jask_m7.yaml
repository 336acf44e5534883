# Model 7 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 18, height: 8.7}}
models: {hydrodynamics: potential}
