# The best heave plate for a range of Jask seas. Run it with `fowt-sim optimise`.
format: 1
title: Heave, pitch and steel of the OC4 plate off Jask
scenario: {base: jask, duration: 1800}

variables:
  diameter: {key: turbine.heave_plates.diameter, min: 16, max: 32, step: 2}
  height: {key: turbine.heave_plates.height, min: 2, max: 9, step: 1}

seas:                               # ASSUMED, and equally likely: the paper gives no period
  - {site.waves: {significant_height: 3, peak_period: 8}}
  - {site.waves: {significant_height: 4, peak_period: 10}}
  - {site.waves: {significant_height: 3, peak_period: 12}}
  - {site.waves: {significant_height: 2, peak_period: 14}}

objectives: [heave_std, pitch_std, steel_mass]
constraints:
  - pitch_mean <= 5

compare:
  oc4: {diameter: 24, height: 6}
  model_6: {diameter: 20, height: 7.8}
confirm: 6                          # designs along the front, simulated in the time domain
