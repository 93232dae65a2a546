"""Check a study, and work out what each of its cases depends on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

from narrows.errors import InputError, suggest
from narrows.files import fingerprint, read_json
from narrows.foam.dictionaries import check_templates
from narrows.foam.programs import CaseError
from narrows.foam.recipe import Recipe
from narrows.hull.model import Hull
from narrows.legacy.templates import corrected
from narrows.study import inputs
from narrows.study.axes import SELF_PROPELLED
from narrows.study.case import Case
from narrows.study.cautions import study_warnings
from narrows.study.complete import complete_channel, complete_propeller
from narrows.study.entries import described
from narrows.study.expand import check_names_and_count, expand, refuse
from narrows.study.layout import Layout
from narrows.study.model import Study
from narrows.study.position import waterway_columns
from narrows.study.surface import default_surface
from narrows.sweep import estimate, outputs
from narrows.sweep.cell_count import count_cells
from narrows.sweep.checks import CHECKS_TO_COME, Round, stored_rounds
from narrows.sweep.fingerprints import Fingerprints
from narrows.sweep.lineage import Lineage
from narrows.tables.source import locate
from narrows.tables.survey import survey_name
from narrows.yamlfile import load_model

T = TypeVar("T")


@dataclass(frozen=True)
class Plan:
    file: Path
    study: Study
    layout: Layout
    hulls: dict[str, Hull]
    hull_keys: dict[str, str]
    cases: list[Case]
    experiments: list[dict[str, Any]]
    own_templates: dict[str, str]
    scripts: Path | None
    style: Path | None
    propeller_notes: dict[str, list[str]]
    section_warnings: list[str]
    left_out: dict[Case, str] = field(default_factory=dict)
    """The cases that fit only at a higher tide, each with its reason. They get no job."""
    survey: str = ""

    @cached_property
    def rounds(self) -> list[Round]:
        """The checks of a passage's balance that an earlier run chose, if they still hold."""
        if not self.study.is_passage:
            return []
        return stored_rounds(self.layout, self.study, [*map(self.recorded_row, self.cases)])

    @cached_property
    def templates(self) -> dict[str, str]:
        return inputs.our_templates() | corrected(self.own_templates)

    @cached_property
    def warnings(self) -> list[str]:
        return [*self.section_warnings, *study_warnings(self.study, self.hulls, self.cases)]

    @property
    def notes(self) -> list[str]:
        """What was concluded about the files that the study names."""
        said = [(f"hull '{name}'", (h.stand_in, *h.notes)) for name, h in self.hulls.items()]
        said += [(f"hull '{name}'", tuple(notes)) for name, notes in self.propeller_notes.items()]
        said += [(test["label"], (*test["notes"], *test["warnings"])) for test in self.experiments]
        if self.study.is_passage and not self.rounds:
            said.append(("passage", (CHECKS_TO_COME,)))
        return [f"{who}: {note}" for who, notes in said for note in notes if note]

    @cached_property
    def lineage(self) -> Lineage:
        return Lineage(self.study, self.hulls, self.templates)

    @cached_property
    def fingerprints(self) -> Fingerprints:
        return Fingerprints(self.lineage, self.hull_keys, self.own_templates)

    @cached_property
    def _count_cells(self) -> Callable[[Case], int]:
        @cache
        def count(meshed_as: Case) -> int:
            method = self.fingerprints.of_mesh(meshed_as).method
            made = outputs.mesh_in(self.layout.mesh(meshed_as.mesh_name), method)
            return made.size.cells if made else count_cells(self.recipe(meshed_as))

        return count

    def recipe(self, case: Case) -> Recipe:
        return self.lineage.recipe(case)

    def cells(self, case: Case) -> int:
        """Return the size of the case's mesh, which is an estimate until that is made."""
        return self._count_cells(self.lineage.meshed_as(case) or case)

    def cost(self, case: Case) -> estimate.Cost:
        """Return the cost of the case's solve, which makes its mesh unless that is shared."""
        cells = self.cells(case)
        cost = estimate.case_cost(
            self.recipe(case),
            cells,
            warm=self.lineage.source(case) is not None,
            keeps_volume=self.study.keep == "all" or self.lineage.is_base(case),
        )
        if self.study.mesh.reuse:
            return cost
        mesh = estimate.mesh_cost(cells)
        return replace(
            cost, seconds=cost.seconds + mesh.seconds, memory=max(cost.memory, mesh.memory)
        )

    def recorded_row(self, case: Case) -> dict[str, Any]:
        origin = self.fingerprints.of_case(case)
        return self.row(case) | {"inputs": origin.inputs, "method": origin.method}

    def left_out_rows(self) -> list[dict[str, Any]]:
        return [
            self.row(case)
            | {"status": "failed", "reason": reason, "inputs": fingerprint(case.name), "method": ""}
            for case, reason in self.left_out.items()
        ]

    def check_rows(self, number: int, checks: Round) -> list[dict[str, Any]]:
        cases = checks.cases(self.study)
        return [self.recorded_row(case) | {"balance_check": number} for case in cases]

    def row(self, case: Case) -> dict[str, Any]:
        """Return the columns of `forces.csv` that are known before the run."""
        hull = self.hulls[case.hull]
        bow = stern = None
        if not (self.study.channel.open or case in self.left_out):
            gaps = self.recipe(case).position.clearances
            bow, stern = (round(gap / hull.lpp, 6) for gap in gaps)
        return {
            "case": case.name,
            **case.values,
            **({"rpm": None} if case.rpm == SELF_PROPELLED else {}),  # the solve finds it
            "clearance_bow": bow,
            "clearance_stern": stern,
            **waterway_columns(self.study.channel, case),
            "stand_in": bool(hull.stand_in),
            "templates": " ".join(self.own_templates) or "narrows",
            "settings": "; ".join(described(self.study.openfoam)) or None,
        }


def default_layout(study_file: Path, out: str | Path | None) -> Layout:
    return Layout((Path("results") / study_file.stem if out is None else Path(out)).absolute())


def make_plan(
    study_file: str | Path,
    out: str | Path | None = None,
    changes: dict[str, Any] | None = None,
    *,
    as_stored: bool = False,
) -> Plan:
    """Read and check everything that a run needs, but OpenFOAM. Writes nothing.

    `changes` replace keys of the study file, as Snakemake's `--config` does. With `as_stored`,
    a default that has changed since the results were made stays as it was then.
    """
    file = Path(study_file)
    loaded = load_model(file, Study, changes)
    study, where, folder = loaded.value, loaded.where, file.parent
    layout = default_layout(file, out)
    problems = check_names_and_count(study, where)

    def attempt(keys: tuple, action: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return action(*arguments)
        except (ValueError, CaseError) as error:
            problems.append(f"{where(*keys)}: {error}")
            return None

    attempt(("analysis",), study.analysis.check_hulls, study.hulls)
    own: dict[str, str] = {}
    if study.templates:
        own = attempt(("templates",), inputs.read_templates, locate(folder, study.templates)) or {}
    scripts = locate(folder, study.postproc).absolute() if study.postproc else None
    if scripts and not scripts.is_dir():
        problems.append(f"{where('postproc')}: there is no folder {scripts}")
    style = locate(folder, study.analysis.style).absolute() if study.analysis.style else None
    if style:
        from narrows.pages.style_file import read_style  # loads matplotlib

        attempt(("analysis", "style"), read_style, style)
    keys, hulls = {}, {}
    for name, spec in study.hulls.items():
        place: tuple[str, ...] = ("hulls", name)
        key = attempt(place, inputs.hull_key, name, spec, folder)
        hull = key and attempt(place, inputs.stored_or_prepared_hull, key, spec, folder, layout)
        if hull and spec.file and hull.topsides is None and not as_stored:
            hull = attempt(place, inputs.prepared_hull, spec, folder)
        if key and hull:
            keys[name], hulls[name] = key, hull
    refuse(problems)

    said = loaded.warnings
    stored = read_json(layout.record).get("study", {}).get("channel", {})
    channel = attempt(
        ("channel",), complete_channel, study, [*hulls.values()], folder, said, stored
    )
    specs, notes = dict(study.hulls), dict[str, list[str]]()
    for name, spec in specs.items():
        if spec.propeller:
            place = ("hulls", name, "propeller")
            given = (spec.propeller, hulls[name], folder, notes.setdefault(name, []))
            propeller = attempt(place, complete_propeller, *given)
            specs[name] = spec.model_copy(update={"propeller": propeller})
    refuse(problems)
    study = study.model_copy(update={"channel": channel, "hulls": specs})
    if not study.channel.surface:
        surface = default_surface(study, [*hulls.values()], own, said)
        if as_stored and stored:
            surface = stored.get("surface", "rigid")
        study = study.model_copy(
            update={"channel": study.channel.model_copy(update={"surface": surface})}
        )

    experiments = [
        attempt(("experiments", index), inputs.read_experiment, spec, folder, hulls) or {}
        for index, spec in enumerate(study.experiments)
    ]
    try:
        expansion = expand(study, hulls, where)
    except InputError as error:
        raise InputError("\n".join([*problems, str(error)])) from None
    cases = expansion.cases
    said += expansion.warnings
    plan = Plan(
        file, study, layout, hulls, keys, cases, experiments, own, scripts, style, notes, said
    )
    survey = survey_name(loaded.value.channel.section)
    plan = replace(plan, left_out=expansion.left_out, survey=survey)
    dictionaries = [
        name for name, text in plan.templates.items() if "/" in name and "header(" in text
    ]
    for name in study.openfoam.keys() - {*dictionaries, *own}:
        hint = suggest(name, dictionaries)
        problems.append(f"{where('openfoam', name)}: there is no such dictionary; {hint}")
    if own or study.openfoam:
        kinds = {(c.hull, c.turbulence, not c.yaw_rate, not c.rpm, c.surface): c for c in cases}
        for case in kinds.values():
            attempt(
                ("templates" if own else "openfoam",), check_templates, plan.recipe(case), list(own)
            )
    refuse(list(dict.fromkeys(problems)))
    return plan
