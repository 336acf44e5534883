"""Reading a scenario from a file, a bundled name or a mapping."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.files import find, read_yaml
from fowt_sim.inputs.layers import Layers, Source
from fowt_sim.inputs.origins import Origins
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.inputs.validation import validate

ScenarioLike = str | Path | Mapping[str, Any] | Scenario
Overrides = Mapping[str, Any]

CALLER = Source("the overrides")


def read_scenario(
    scenario: ScenarioLike,
    *overrides: tuple[Overrides, Source],
    source: Source = Source("scenario"),  # noqa: B008 (immutable)
    name: str | None = None,
) -> Scenario:
    """Merge and validate. `scenario` was written down in `source`; errors start with `name`."""
    layers = Layers()
    if isinstance(scenario, Scenario):
        source, document = Source(scenario.origins.name), None
        layers = Layers(scenario.model_dump(), dict(scenario.origins.files))
    elif isinstance(scenario, Mapping):
        document = scenario
    else:
        path = find(scenario, "scenarios", source.folder)
        source, document = source.opening(path), read_yaml(path)
    if document and "scenario" in document:
        raise InputError(f"{source.name} is a study, not a scenario: use `fowt-sim study`")

    origins = Origins(name or source.name, layers.files)
    with origins.naming_files():
        layers.add(document or {}, source)
        for values, their_source in overrides:
            layers.override(values, their_source)
    result = validate(Scenario, layers.data, origins)
    result._origins = origins
    return result
