"""Mass, ballast, stability and natural periods, as plain numbers."""

import math
from typing import Any

from fowt_sim.formats.results import Quantity
from fowt_sim.hydro.buoyancy import displacement
from fowt_sim.mooring.lines import end_tensions, mooring_load, private_copy
from fowt_sim.numerics.motion import at_rest
from fowt_sim.solver.floater import Floater
from fowt_sim.solver.modes import natural_periods

QUANTITIES = {
    "draft": Quantity("m", "draft"),
    "displaced_volume": Quantity("m3", "displaced volume"),
    "steel_mass": Quantity("kg", "steel"),
    "ballast_mass": Quantity("kg", "ballast, with the water in the plates"),
    "tank_fill": Quantity("%", "share of the ballast tanks filled"),
    "platform_mass": Quantity("kg", "platform with ballast"),
    "total_mass": Quantity("kg", "platform and turbine"),
    "platform_centre_of_mass": Quantity("m", "platform's centre of mass"),
    "platform_inertia": Quantity("kg m2", "platform's roll, pitch and yaw inertia about that"),
    "centre_of_mass": Quantity("m", "centre of mass, with the turbine"),
    "centre_of_buoyancy": Quantity("m", "centre of buoyancy"),
    "metacentric_height": Quantity("m", "metacentric height in roll and pitch"),
    "fairlead_tension": Quantity("N", "tension at the fairleads"),
}


def describe_floater(floater: Floater) -> dict[str, Any]:
    """Upright, at the design draft, in still water. Matrices are about the origin, in SI units."""
    masses, wet = floater.masses, displacement(floater.buoyancy, at_rest())
    mooring = private_copy(floater.mooring)
    mooring_load(mooring, at_rest())
    tensions = [end_tensions(mooring, line)[0] for line in range(len(mooring.tension))]
    # The hull heels about its centre of flotation, which need not be the origin.
    stiffness = floater.hydrostatic_stiffness
    sinkage = stiffness[2, 3:5] ** 2 / stiffness[2, 2] if stiffness[2, 2] > 0 else 0.0
    righting = stiffness.diagonal()[3:5] - sinkage
    periods = natural_periods(floater)
    heave_frequency = 2 * math.pi / (periods["heave"] or math.inf)
    volume = wet.volume or floater.given_hydrostatics.at_rest[2] / floater.buoyancy.specific_weight
    return {
        "draft": -floater.shape.keel,
        "displaced_volume": float(volume),
        "steel_mass": masses.steel.total,
        "ballast_mass": masses.ballast.total,
        "tank_fill": 100 * masses.tank_fill,
        "platform_mass": masses.platform.total,
        "total_mass": masses.system.total,
        "platform_centre_of_mass": masses.platform.centre.round(9).tolist(),
        "platform_inertia": masses.platform.central_inertia.diagonal().tolist(),
        "centre_of_mass": masses.system.centre.round(9).tolist(),
        "centre_of_buoyancy": [round(float(moment / volume), 9) for moment in wet.moment],
        "metacentric_height": (righting / (floater.buoyancy.specific_weight * volume)).tolist(),
        "fairlead_tension": tensions,
        "natural_periods": periods,
        "mass_matrix": masses.system.matrix.tolist(),
        "added_mass": floater.added_mass(heave_frequency).tolist(),
        "hydrostatic_stiffness": stiffness.tolist(),
        "mooring_stiffness": floater.mooring_stiffness.tolist(),
    }
