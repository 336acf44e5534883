"""Column headings: their names, OpenFAST's names for ours, and their units."""

import math
import re

OPENFAST = {
    "time": "Time",
    "wave_elevation": "Wave1Elev",
    **{name: f"Ptfm{name.title()}" for name in ("surge", "sway", "heave", "roll", "pitch", "yaw")},
    "wind_speed": "Wind1VelX",
    "rotor_speed": "RotSpeed",
    "blade_pitch": "BldPitch1",
    "generator_power": "GenPwr",
    "rotor_thrust": "RtFldFxh",
    "rotor_torque": "RtFldMxh",
    "tower_base_moment": "TwrBsMyt",
    "tower_base_side_moment": "TwrBsMxt",
    "blade_root_moment": "RootMyc1",
    "tower_top_deflection": "TTDspFA",
    "blade_tip_deflection": "OoPDefl1",
    "nacelle_acceleration": "YawBrTAxp",
    **{f"fairlead_tension_{line}": f"FAIRTEN{line}" for line in range(1, 33)},
    **{f"anchor_tension_{line}": f"ANCHTEN{line}" for line in range(1, 33)},
}
_OTHER_NAMES = {
    "time": "t",
    "wave_elevation": "wave eta elevation wave_elev surface_elevation",
    "significant_height": "hs hm0 significant_wave_height",
    "peak_period": "tp",
    "probability": "prob occurrence count",
    "angle": "alpha aoa",
    "lift": "cl",
    "drag": "cd",
    "reynolds": "re",
    "rotor_thrust": "rtaerofxh",
    "rotor_torque": "rtaeromxh",
    **{f"fairlead_tension_{line}": f"t[{line}]" for line in range(1, 33)},
    **{f"anchor_tension_{line}": f"t_a[{line}]" for line in range(1, 33)},
}
_ALIASES = {theirs.lower(): ours for ours, theirs in OPENFAST.items()} | {
    alias: name for name, aliases in _OTHER_NAMES.items() for alias in aliases.split()
}

_PREFIXED = {"": 1.0, "k": 1e3, "m": 1e6}
# For each of our units, the size of each spelling, in lower case and without separators.
_SIZES = {
    "s": dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
    | {"ms": 1e-3, "min": 60.0, "h": 3600.0},
    "m": dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0)
    | {"cm": 0.01, "mm": 1e-3, "ft": 0.3048, "in": 0.0254},
    "degree": dict.fromkeys(("deg", "degree", "degrees", "°", "º"), 1.0)
    | dict.fromkeys(("rad", "radian", "radians"), 180 / math.pi),
    "m/s": {"m/s": 1.0, "cm/s": 0.01, "km/h": 1 / 3.6}
    | dict.fromkeys(("kn", "kt", "knots"), 1852 / 3600),
    "m/s2": {"m/s2": 1.0, "m/s²": 1.0, "mm/s2": 1e-3, "g": 9.80665},
    "rpm": {"rpm": 1.0, "rad/s": 30 / math.pi, "hz": 60.0},
    "kg/m": {"kg/m": 1.0},
    "1": {"1": 1.0, "%": 0.01},
    **{
        units: {prefix + units.lower().replace(" ", ""): size for prefix, size in _PREFIXED.items()}
        for units in ("N", "N m", "N m2", "W")
    },
}
_HEADING = re.compile(r"(.+?)\s*[\[(]([^\[\]]*)[\])]")


def split_heading(heading: str) -> tuple[str, str]:
    """Our name for `Heave [mm]`, and its units."""
    # MAP++ numbers its channels as T[1].
    match = None if re.fullmatch(r"\w+\[\d+\]", heading) else _HEADING.fullmatch(heading)
    name, units = match.groups() if match else (heading, "")
    key = re.sub(r"\W+", "_", name.lower()).strip("_")
    return _ALIASES.get(name.lower()) or _ALIASES.get(key, key), units.strip()


def unit_size(given: str, wanted: str) -> float:
    """In the `wanted` units. With none given, values are taken to be in those."""
    spelling = re.sub(r"[\s*^.·-]", "", given)
    if not spelling or given == wanted:
        return 1.0
    # A tank's millinewtons are not meganewtons.
    if spelling.startswith(("mN", "mW")) and spelling[1:] == wanted.replace(" ", ""):
        return 1e-3
    sizes = _SIZES.get(wanted, {})
    if spelling.lower() not in sizes:
        raise ValueError(f"is in '{given}', which cannot be turned into {wanted}")
    return sizes[spelling.lower()]
