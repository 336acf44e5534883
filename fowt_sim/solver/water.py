"""Putting a floater in its scenario's sea, with the chosen hydrodynamic and drift models."""

import math
from collections.abc import Sequence

import numpy as np

from fowt_sim.environment.sea import Sea, build_sea, site_waves
from fowt_sim.environment.wave_table import Ramp
from fowt_sim.formats.coefficients import Coefficients
from fowt_sim.geometry.motion import at_rest
from fowt_sim.hydro import drift
from fowt_sim.hydro.heave_plate import start_plates
from fowt_sim.hydro.hydrodynamics import Hydrodynamics, add_wave_loads, build_hydrodynamics
from fowt_sim.hydro.potential import check_sources, hull_coefficients, read_qtf
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.numerics.arrays import Floats
from fowt_sim.solver.floater import Floater

# A warning is given when more of the sea's variance than this is beyond the coefficients.
_UNCOVERED_VARIANCE = 0.02


def build_water(floater: Floater, scenario: Scenario) -> Hydrodynamics:
    """`scenario` is the floater's own, or the same hull in another sea."""
    sea, ramp = _sea(scenario), Ramp(-scenario.lead_in, scenario.lead_in / 3)
    potential = floater.potential if scenario.models.hydrodynamics == "potential" else None
    hydro = build_hydrodynamics(
        floater.wetted, scenario.site, sea, ramp, potential, scenario.time_step
    )
    if sea.harmonics.size and scenario.models.drift == "qtf":
        qtf = read_qtf(scenario.turbine.potential, scenario.site, math.degrees(sea.field.direction))
        add_wave_loads(hydro, drift.qtf_series(sea, qtf))
    elif sea.harmonics.size and scenario.models.drift == "newman" and potential:
        coefficients = potential.coefficients
        loads = mean_drift_loads(floater, coefficients)
        add_wave_loads(hydro, drift.newman_series(sea, coefficients.wave_frequency, loads))

    released = at_rest(scenario.initial.coordinates if scenario.initial else np.zeros(6))
    rise = released.position.z + (np.array(released.frame.up) - [0, 0, 1]) @ hydro.plates.keel
    return hydro._replace(plates=start_plates(hydro.plates, rise))


def mean_drift_loads(floater: Floater, coefficients: Coefficients) -> Floats:
    """On the floating hull, at the coefficients' frequencies, for the scenario's wave direction."""
    field = site_waves(floater.scenario.site, coefficients.wave_frequency)
    heading = math.degrees(field.direction)
    motions = drift.linear_motions(
        coefficients, heading, floater.masses.system.matrix, floater.stiffness, floater.is_free
    )
    return drift.mean_drift(coefficients, field, motions)


def check_water(floater: Floater) -> None:
    """Open the files that the run will need. Nothing is solved."""
    scenario = floater.scenario
    site, sources = scenario.site, scenario.turbine.potential
    if scenario.models.hydrodynamics == "potential":
        check_sources(floater.shape, site, sources)
        if sources.coefficients and site.waves:
            hull_coefficients(floater.shape, site, sources).excitation_at(
                np.ones(1), site.waves.direction
            )
    if scenario.models.drift == "qtf" and site.waves:
        read_qtf(sources, site, site.waves.direction)


def water_warnings(floater: Floater) -> Sequence[str]:
    if floater.potential is None:
        return []
    coefficients, sea = floater.potential.coefficients, _sea(floater.scenario)
    highest, variance = coefficients.wave_frequency[-1], abs(sea.amplitudes) ** 2
    uncovered = variance[sea.field.angular_frequency > highest].sum()
    if uncovered <= _UNCOVERED_VARIANCE * variance.sum():
        return coefficients.warnings
    return [
        *coefficients.warnings,
        f"{uncovered / variance.sum():.0%} of the sea's variance lies above the potential-flow "
        f"coefficients, which end at {highest / (2 * np.pi):.3g} Hz, and gives no inertia load",
    ]


def _sea(scenario: Scenario) -> Sea:
    return build_sea(scenario.site, scenario.lead_in + scenario.duration, scenario.time_step)
