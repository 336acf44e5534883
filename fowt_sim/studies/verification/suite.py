"""The whole comparison."""

from fowt_sim.solver.simulation import Progress
from fowt_sim.studies.verification.checks import Verification
from fowt_sim.studies.verification.platform import decay_section, statics_section
from fowt_sim.studies.verification.references import References
from fowt_sim.studies.verification.rotor import rotor_section
from fowt_sim.studies.verification.seas import seas_section, variants_section

_SECTIONS = (statics_section, rotor_section, decay_section, seas_section, variants_section)


def verify(progress: Progress | None = None) -> Verification:
    references, sections = References(), []
    for build in _SECTIONS:
        sections.append(build(references))
        if progress:
            progress(len(sections) / len(_SECTIONS))
    return Verification(sections, references.cases["sources"])
