# The ISSC tension-leg platform in one of its tank test's regular waves, at full scale.
format: 1
turbine: issc_tlp
site:
  water_depth: 230
  waves: {kind: regular, height: 8, period: 12, direction: 0}
duration: 600
transient: 900                      # surge is lightly damped
time_step: 0.025                    # heave and pitch have periods near 1 s
