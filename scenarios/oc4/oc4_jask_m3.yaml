# Model 3 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 28, height: 3.6}}
models: {hydrodynamics: potential}
