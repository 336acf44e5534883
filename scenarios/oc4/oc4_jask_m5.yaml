# Model 5 of the Jask study, in potential flow.
format: 1
base: jask
turbine: {heave_plates: {diameter: 22, height: 6.9}}
models: {hydrodynamics: potential}
