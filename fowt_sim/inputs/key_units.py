"""The units of the input keys."""

# A key with a parent's name before it takes precedence.
_KEYS = {
    "m": "start end diameter sides wall position about height fairlead anchor length "
    "centre_of_mass shaft_height overhang hub_radius tip_radius radius chord water_depth tide "
    "design_depth significant_height wave_elevation panel_size initial.surge "
    "initial.sway initial.heave",
    "m2": "drag_area",
    "degree": "direction wind_direction headings pitch roll yaw nacelle_yaw shaft_tilt precone "
    "twist angle constant_torque_pitch gain_halving_pitch min_pitch max_pitch",
    "degree/s": "max_pitch_rate",
    "kg": "mass hub_mass blade_mass",
    "kg/m": "mass_per_length",
    "kg/m3": "steel_density steel_per_volume density water_density air_density",
    "kg m": "blade_first_moment",
    "kg m2": "inertia yaw_inertia hub_inertia blade_second_moment generator_inertia optimal_gain",
    "N": "axial_stiffness pretension",
    "N m": "shaft_stiffness rated_torque max_torque",
    "N m2": "bending_stiffness flap_stiffness edge_stiffness",
    "N m s": "shaft_damping",
    "N m/s": "max_torque_rate",
    "s": "duration transient time_step output_step period peak_period mean_period time wind.start "
    "proportional_gain rayleigh_stiffness",
    "Hz": "min_frequency max_frequency filter_frequency rayleigh_mass",
    "rpm": "rotor.speed cut_in_speed optimal_speed rated_torque_speed rated_speed",
    "m/s": "speed wind_speed current_speed reference_speed gust.amplitude",
    "1": "ratios.roll ratios.pitch ratios.yaw",
}
_UNITS = {key: units for units, keys in _KEYS.items() for key in keys.split()}


def key_units(dotted_key: str) -> str:
    """`1` for a pure number, and for a turbine's parameter, whose meaning only its author knows."""
    *_, parent, key = ["", "", *(part for part in dotted_key.split(".") if not part.isdigit())]
    if parent == "parameters":
        return "1"
    return _UNITS.get(f"{parent}.{key}") or _UNITS.get(key, "1")
