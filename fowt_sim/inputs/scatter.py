"""A table of sea states and how often each occurs."""

from pathlib import Path
from typing import Any, NamedTuple

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.tables.columns import read_columns

HOURS_A_YEAR = 365.25 * 24
# Each column, and the key that it sets.
_KEYS = {
    "significant_height": "site.waves.significant_height",
    "peak_period": "site.waves.peak_period",
    "gamma": "site.waves.gamma",
    "direction": "site.waves.direction",
    "wind_speed": "site.wind.speed",
    "current_speed": "site.current.speed",
}


class SeaState(NamedTuple):
    probability: float
    values: dict[str, float]

    @property
    def overrides(self) -> dict[str, Any]:
        return {_KEYS[name]: value for name, value in self.values.items()}


def read_scatter(path: Path) -> list[SeaState]:
    """`probability` may be in any unit, such as counts: it is scaled to sum to 1."""
    required = ("probability", "significant_height", "peak_period")
    columns = read_columns(path, required, _KEYS)
    weights = columns.pop("probability")
    if min(weights) < 0 or sum(weights) <= 0:
        raise InputError(f"{path}: probabilities must be 0 or more, and not all 0")
    return [
        SeaState(weight / sum(weights), {name: values[row] for name, values in columns.items()})
        for row, weight in enumerate(weights)
        if weight > 0
    ]
