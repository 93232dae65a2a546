"""What a case builds on: the mesh that it shares, and the case that is solved before it.

Both follow from the case alone, by each axis's `stage`, so its result does not depend on which
others were asked for.
"""

from functools import cache, lru_cache

from narrows.foam.recipe import Recipe
from narrows.hull.model import Hull
from narrows.mesh.core import keel_gap_to_mesh
from narrows.study.axes import SELF_PROPELLED, axes_of
from narrows.study.case import Case
from narrows.study.misfits import misfits
from narrows.study.model import Study
from narrows.study.symmetry import image_has_same_gaps

# On `coarse`, a start from `draft` saves less than it costs.
COARSER = {"medium": "coarse", "fine": "medium", "paper": "fine"}
SMALL_DRIFT = 3  # degrees: up to here, a straight course's flow is a good start


class Lineage:
    def __init__(self, study: Study, hulls: dict[str, Hull], templates: dict[str, str]) -> None:
        self.study = study
        self.hulls = hulls
        self.templates = templates
        # Thousands of cases ask the same of a few. Each answer depends on its argument alone.
        self._mesh_for = cache(self._find_mesh)
        self._fits = cache(self._check_fit)
        self.source = cache(self._find_source)
        self.base = cache(self._find_base)
        self.recipe = lru_cache(maxsize=1024)(self._recipe)

    def _recipe(self, case: Case) -> Recipe:
        return Recipe(self.study, self.hulls[case.hull], case, self.templates)

    def meshed_as(self, case: Case) -> Case | None:
        """Return the case for which the shared mesh is made, or None if this one has its own."""
        if not self.study.mesh.reuse:
            return None
        turned = case.at_defaults(*axes_of("points", "scale", "flow"))
        # Slip boundaries are patches of another type than walls.
        if (case.walls == "slip") != (turned.walls == "slip"):
            turned = turned.at(walls="slip" if case.walls == "slip" else "moving")
        return self._mesh_for(turned, case.depth)

    def _find_base(self, case: Case) -> Case:
        """Return the case on the centreline of the study's channel that is most like this one."""
        base = case.at_defaults(*axes_of("points", "scale"))
        if case.rpm == SELF_PROPELLED:  # whose rate belongs to its own speed and depth
            return base.at(speed=case.speed, depth=case.depth)
        return base if self.meshed_as(base) == self.meshed_as(case) else base.at(depth=case.depth)

    def is_base(self, case: Case) -> bool:
        return self.study.mesh.reuse and self.base(case) == case

    def straight_course(self, case: Case) -> Case:
        """Return the case that finds the rate of a self-propelled one."""
        return self.base(case).at_defaults("drift", "yaw_rate", "rudder_angle")

    def is_mirrored(self, case: Case) -> bool:
        """Say whether the case is the mirror image of another, and needs only its extract."""
        if case.side >= 0 or not self.study.mesh.reuse:
            return False
        recipe = self.recipe(case)
        return recipe.can_mirror and image_has_same_gaps(recipe.position)

    def _find_mesh(self, turned: Case, depth: float) -> Case:
        made_for = turned
        if self.recipe(turned).along_ship:
            made_for = turned.at_defaults(*axes_of("heading"))
        position = self.recipe(made_for).position
        gap = keel_gap_to_mesh(self.recipe(turned.at(depth=depth)).position, position)
        return made_for.at(depth=made_for.depth - position.under_keel + gap) if gap else made_for

    def _find_source(self, case: Case) -> Case | None:
        """Return the case to solve first. It may be outside the sweep, and have a source too."""
        needs_rate = case.rpm == SELF_PROPELLED and case != self.straight_course(case)
        candidates = []
        if self.study.solver.warm_start and self.study.mesh.reuse:
            if needs_rate and case.differs("offset") and abs(case.drift) <= SMALL_DRIFT:
                # Along a bank, the straight course there is nearer than any on the centreline.
                candidates.append(case.at_defaults("drift", "rudder_angle"))
            candidates += [self.base(case), case.at_defaults("rudder_angle")]
            if case.grid in COARSER and not needs_rate:
                candidates.append(case.at(grid=COARSER[case.grid]))
        if needs_rate:
            candidates.append(self.straight_course(case))
        return next((each for each in candidates if each != case and self._fits(each)), None)

    def _check_fit(self, case: Case) -> bool:
        return not any(misfits(self.study, self.hulls[case.hull], case))
