"""Whether a study's set-up is the same to port and to starboard."""

from narrows.study.model import Study
from narrows.study.section import Section


def is_alike_to_both_sides(study: Study, hull: str, rpm: float | str, section: Section) -> bool:
    propeller = study.hulls[hull].propeller
    swirl = rpm and propeller and propeller.K_Q
    # A user's templates may hold anything, such as an inflow that is faster on one side.
    return not (swirl or study.templates) and section.is_symmetric
