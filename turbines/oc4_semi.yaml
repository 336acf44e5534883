# The OC4 DeepCwind semisubmersible with the NREL 5 MW turbine.
# Figures: Robertson et al. 2014 (NREL/TP-5000-60601) and Jonkman et al. 2009 (NREL/TP-500-38060),
# as they stand in NREL's OpenFAST models (Apache-2.0).
# Units are SI, with angles in degrees and speeds in rpm. z is 0 at the design waterline.
format: 1

hull:
  steel_density: 7850
  members:                          # each is drawn at heading 0, then turned to its headings
    main_column:
      start: [0, 0, -20]
      end: [0, 0, 10]
      diameter: 6.5
      wall: 0.03
      caps: [true, false]           # closed at the start, open under the tower
      drag: 0.56
      added_mass: 0.63
    offset_column:
      headings: [180, 60, 300]
      start: [28.8675, 0, -20]      # 50 m apart
      end: [28.8675, 0, 12]
      diameter: 12
      wall: 0.06
      caps: [true, true]
      drag: 0.61
      added_mass: 0.63
      end_drag: 4.8                 # acts on the bare keel, when there is no plate
    lower_ring: &tube               # pontoons from column to column
      headings: [180, 60, 300]
      start: [28.8675, 0, -17]
      end: [-14.43375, 25, -17]
      trim: true                    # ends where its axis meets a column or a plate
      diameter: 1.6
      wall: 0.0175
      drag: 0.63
      added_mass: 0.63
    upper_ring: {<<: *tube, start: [28.8675, 0, 10], end: [-14.43375, 25, 10]}
    lower_spoke: {<<: *tube, start: [0, 0, -17], end: [28.8675, 0, -17]}
    upper_spoke: {<<: *tube, start: [0, 0, 10], end: [28.8675, 0, 10]}
    cross_brace: {<<: *tube, start: [3.25, 0, -16.2], end: [22.8675, 0, 9.13]}
  ballast:                          # sea water, filled until the system floats at z = 0
    members: [offset_column]

heave_plates:                       # hollow drums that replace the foot of each column
  column: offset_column
  diameter: 24
  height: 6
  wall: 0.06
  fill: 0.859                       # share of the inside height that holds sea water
  drag: 4.8                         # axial, once for the plate, on its full area
  side_drag: 0.68
  added_mass: auto                  # from the geometry; or Ca, on the two faces' hemispheres

mooring:
  chain:
    headings: [180, 60, 300]        # lines 1, 2 and 3
    fairlead: [40.868, 0, -14]
    anchor: [837.6, 0]              # on the seabed
    length: 835.35                  # unstretched; the report has 835.5
    diameter: 0.0766
    mass_per_length: 113.35         # in air
    axial_stiffness: 753.6e6
    seabed_friction: 0

tower:
  drag: 1.0
  stations:
    - {height: 10, diameter: 6.5, mass_per_length: 4667}
    - {height: 17.76, diameter: 6.237, mass_per_length: 4345.28}
    - {height: 25.52, diameter: 5.974, mass_per_length: 4034.76}
    - {height: 33.28, diameter: 5.711, mass_per_length: 3735.44}
    - {height: 41.04, diameter: 5.448, mass_per_length: 3447.32}
    - {height: 48.8, diameter: 5.185, mass_per_length: 3170.4}
    - {height: 56.56, diameter: 4.922, mass_per_length: 2904.69}
    - {height: 64.32, diameter: 4.659, mass_per_length: 2650.18}
    - {height: 72.08, diameter: 4.396, mass_per_length: 2406.88}
    - {height: 79.84, diameter: 4.133, mass_per_length: 2174.77}
    - {height: 87.6, diameter: 3.87, mass_per_length: 1953.87}

nacelle:
  mass: 240000
  centre_of_mass: [1.9, 0, 1.75]    # from the tower top
  yaw_inertia: 2.60789e6            # about the tower's axis
  shaft_height: 1.96256             # above the tower top, where the shaft crosses that axis
  shaft_tilt: 5                     # the upwind end is higher
  overhang: 5.0191                  # along the shaft, upwind to the hub

rotor:                              # turns clockwise, seen from upwind
  blades: 3
  hub_radius: 1.5
  tip_radius: 63
  precone: 2.5                      # upwind
  hub_mass: 56780
  hub_inertia: 115926
  blade_mass: 17537
  blade_first_moment: 362133        # about the root
  blade_second_moment: 11752352
  stations:                         # radius is measured along the blade, from the rotor's apex
    - {radius: 2.8667, chord: 3.542, twist: 13.308, airfoil: cylinder_1}
    - {radius: 5.6, chord: 3.854, twist: 13.308, airfoil: cylinder_1}
    - {radius: 8.3333, chord: 4.167, twist: 13.308, airfoil: cylinder_2}
    - {radius: 11.75, chord: 4.557, twist: 13.308, airfoil: du40}
    - {radius: 15.85, chord: 4.652, twist: 11.48, airfoil: du35}
    - {radius: 19.95, chord: 4.458, twist: 10.162, airfoil: du35}
    - {radius: 24.05, chord: 4.249, twist: 9.011, airfoil: du30}
    - {radius: 28.15, chord: 4.007, twist: 7.795, airfoil: du25}
    - {radius: 32.25, chord: 3.748, twist: 6.544, airfoil: du25}
    - {radius: 36.35, chord: 3.502, twist: 5.361, airfoil: du21}
    - {radius: 40.45, chord: 3.256, twist: 4.188, airfoil: du21}
    - {radius: 44.55, chord: 3.01, twist: 3.125, airfoil: naca64}
    - {radius: 48.65, chord: 2.764, twist: 2.319, airfoil: naca64}
    - {radius: 52.75, chord: 2.518, twist: 1.526, airfoil: naca64}
    - {radius: 56.1667, chord: 2.313, twist: 0.863, airfoil: naca64}
    - {radius: 58.9, chord: 2.086, twist: 0.37, airfoil: naca64}
    - {radius: 61.6333, chord: 1.419, twist: 0.106, airfoil: naca64}
  airfoils:
    cylinder_1: {file: polars/cylinder_1.csv}
    cylinder_2: {file: polars/cylinder_2.csv}
    du40: {file: polars/du40.csv}
    du35: {file: polars/du35.csv}
    du30: {file: polars/du30.csv}
    du25: {file: polars/du25.csv}
    du21: {file: polars/du21.csv}
    naca64: {file: polars/naca64.csv}

drivetrain:
  gear_ratio: 97
  generator_inertia: 534.116
  generator_efficiency: 0.944

controller:                         # the baseline, with pitch gains lowered for floaters
  filter_frequency: 0.25            # Hz, on the measured generator speed
  cut_in_speed: 670                 # no torque below this generator speed
  optimal_speed: 871                # from here, torque = optimal_gain x speed^2
  optimal_gain: 2.332287            # N m / (rad/s)^2
  slip: 0.1                         # of the line that leads up to rated torque
  rated_torque_speed: 1161.963
  rated_torque: 43093.55
  max_torque: 47402.91
  max_torque_rate: 15000
  constant_torque_pitch: 1          # from this pitch on, torque stays at rated
  rated_speed: 1173.7               # the pitch loop's set point
  proportional_gain: 0.006275604    # rad of pitch for each rad/s of error
  integral_gain: 0.0008965149       # rad of pitch for each rad of integrated error
  gain_halving_pitch: 6.302335
  min_pitch: 0
  max_pitch: 90
  max_pitch_rate: 8
