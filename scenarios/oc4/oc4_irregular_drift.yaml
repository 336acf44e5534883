# The irregular sea with slow drift, by Newman's approximation. For a full QTF, add
# --set models.drift=qtf --set turbine.potential.qtf=FILE.12d
format: 1
base: oc4_irregular_potential
models: {drift: newman}
