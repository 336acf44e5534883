# 17 km off Jask, in the Gulf of Oman.
# Figures: Eslahi et al., Journal of Marine Engineering 19(41), doi:10.61186/marineeng.19.41.119.
# The paper gives depth, tide, wind speed, current speed and a wave height. The rest is ASSUMED.
format: 1
water_depth: 200
tide: 3.5                           # ASSUMED to be extra depth
wind:
  speed: 10.5                       # ASSUMED to be at hub height
  shear: 0.14                       # ASSUMED
  direction: 0                      # ASSUMED: wind, current and waves all go the same way
current:
  speed: 0.7                        # ASSUMED to be at the surface, with a 1/7 power law below
  direction: 0
waves:
  kind: jonswap
  significant_height: 4             # ASSUMED: the paper's 4 m is the significant height
  peak_period: 10                   # ASSUMED: the ranking of plates depends on it
  gamma: 3.3                        # ASSUMED
  direction: 0
  seed: 1
