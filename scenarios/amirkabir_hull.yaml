# The sizing problem of Emami and Mostafa Gharabaghi, Journal of Marine Engineering 16(31).
# Run it with `fowt-sim optimise`.
format: 1
title: Steel, heave and pitch of a drilling semisubmersible
scenario: amirkabir

variables:                          # the turbine file's parameters, within 30 % of the rig as built
  pontoon_length: {min: 56.392, max: 104.728, step: 0.5}
  pontoon_width: {min: 13.076, max: 24.284, step: 0.5}
  pontoon_height: {min: 5.25, max: 9.75, step: 0.5}
  column_radius: {min: 4.515, max: 8.385, step: 0.5}
  column_height: {min: 14.7, max: 27.3, step: 0.5}

objectives: [steel_mass, heave_std, pitch_std]

constraints:
  - 2 * column_radius <= 0.9 * pontoon_width
  - 1.5 <= pontoon_width / pontoon_height <= 2.5
  - 54.72 <= 0.95 * pontoon_length
  - tank_fill <= 75
  - 1.5 <= metacentric_height <= 4
  - heave_period >= 20
  - pitch_period >= 20
  - 7.925e6 <= steel_mass <= 8.925e6
  - 2 * heave_std <= 2.5            # the drilling limits, taken as significant amplitudes
  - 2 * pitch_std <= 7

compare:
  as_built:
    {pontoon_length: 80.56, pontoon_width: 18.68, pontoon_height: 7.5, column_radius: 6.45, column_height: 21}
  paper_optimum:
    {pontoon_length: 80.392, pontoon_width: 16.576, pontoon_height: 7.25, column_radius: 6.73, column_height: 22.2}
