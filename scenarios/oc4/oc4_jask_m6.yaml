# Model 6 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 20, height: 7.8}}
models: {hydrodynamics: potential}
