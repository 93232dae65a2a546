"""The fingerprints of meshes and solves: all that each depends on, and nothing else.

Stored results are found by them, so a key counts only where it is away from its default. A new
key then leaves the fingerprints of the studies that do not use it as they were.
"""

import hashlib
from functools import cache
from typing import Any

from narrows.files import fingerprint
from narrows.foam.recipe import MESH_FILES
from narrows.results.outcome import Origin
from narrows.study.axes import AXES, Stage, axes_of
from narrows.study.case import Case
from narrows.sweep.lineage import Lineage

# Raise this when a change of the code alters meshes or forces, so that `run` computes them again.
METHOD = 5
# What rows call the method. `run` keeps the table of another name beside the new one.
METHOD_NAME = "narrows-3"
_ANSWER_CHANGING = {"algorithm", "warm_start", "tolerance", "min_iterations", "time_accurate"}
_SHAPE_KEYS = {"open", "bank_slope", "section"}


class Fingerprints:
    def __init__(
        self, lineage: Lineage, hull_keys: dict[str, str], own_templates: dict[str, str]
    ) -> None:
        self.lineage = lineage
        self.study = lineage.study
        self.hull_keys = hull_keys
        self.own_templates = own_templates
        self.of_case = cache(self._of_case)
        self._of_family = cache(self._of_flow)
        self._of_surface = cache(self._digest_surface)

    def _of_case(self, case: Case) -> Origin:
        """The name has every axis that is away from its default; the rest is the same for many."""
        family = case.at_defaults(*axes_of("points")) if self.study.mesh.reuse else case
        shared = self._of_family(family)
        inputs = fingerprint(shared.inputs, case.name)
        return Origin(inputs, fingerprint(shared.method, case.name), METHOD_NAME)

    def of_mesh(self, case: Case) -> Origin:
        study, channel = self.study, self.study.channel
        settings = study.mesh.model_dump(exclude_defaults=True)
        settings |= channel.model_dump(include=_SHAPE_KEYS, exclude_defaults=True)
        settings |= _unnamed_defaults(case, "mesh", "heading", "points")
        if added_layers := self.lineage.recipe(case).added_layers:
            settings["added_layers"] = added_layers
        if propeller := study.hulls[case.hull].propeller:
            settings |= propeller.model_dump(include={"diameter", "x", "z"})
        named = {name: case.values[name] for name, axis in AXES.items() if axis.always_named}
        facts = (
            self.hull_keys[case.hull],
            named | {"turbulence": None},
            channel.ends(self.lineage.hulls[case.hull].lpp),
            channel.floor_slope,
            channel.walls == "slip",
            settings,
        )
        return self._combined(self._of_surface(case.hull), facts, list(MESH_FILES))

    def _of_flow(self, case: Case) -> Origin:
        study = self.study
        settings = study.solver.model_dump(include=_ANSWER_CHANGING, exclude_defaults=True)
        settings |= _unnamed_defaults(case, "flow")
        settings |= study.channel.model_dump(include={"current"}, exclude_defaults=True)
        settings.pop("walls")  # it is among the facts, at every value
        if study.channel.for_case(case).needs_calibration:
            settings["speed_at"] = study.channel.speed_at
        if case.surface == "free":
            settings |= study.solver.model_dump(include={"wave_filter"}, exclude_defaults=True)
        propeller = study.hulls[case.hull].propeller
        if case.rpm and propeller:
            settings |= propeller.model_dump()
        facts = (study.speed, f"{study.water.nu:.9g}", study.channel.walls, settings)
        files = self.lineage.recipe(case).flow_files
        files.remove("system/decomposeParDict")
        return self._combined(self.of_mesh(case), facts, files)

    def _digest_surface(self, hull: str) -> Origin:
        points = self.lineage.hulls[hull].body.points
        return Origin("", hashlib.sha256(points.tobytes()).hexdigest(), METHOD_NAME)

    def _combined(self, before: Origin, facts: Any, files: list[str]) -> Origin:
        def used(templates: dict[str, Any]) -> dict[str, Any]:
            return {
                name: text for name, text in templates.items() if name in files or "/" not in name
            }

        own = used(self.own_templates)
        own |= {f"entries of {name}": each for name, each in used(self.study.openfoam).items()}
        inputs = fingerprint(before.inputs, facts, own)
        method = fingerprint(before.method, inputs, METHOD, used(self.lineage.templates))
        return Origin(inputs, method, METHOD_NAME)


def _unnamed_defaults(case: Case, *stages: Stage) -> dict[str, Any]:
    """Return the defaults that a case's name leaves out, where the study has chosen them."""
    unnamed = [name for name in axes_of(*stages) if not AXES[name].always_named]
    return {
        name: case.defaults[name] for name in unnamed if case.defaults[name] != AXES[name].neutral
    }
