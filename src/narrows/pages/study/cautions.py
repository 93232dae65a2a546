"""What not to trust in a study. Each caution stands here, and nowhere else on the page."""

from collections.abc import Iterator
from pathlib import Path

from narrows.legacy import results as legacy
from narrows.pages.study import handling
from narrows.pages.study.confidence import too_few_angles
from narrows.pages.study.context import Report
from narrows.pages.study.words import counted, listed
from narrows.pages.style import shorten
from narrows.results.store import Results
from narrows.study.cautions import WATERWAY_CODES
from narrows.study.entries import described

MAX_KINDS = 3


def cautions(report: Report, lost: set[Path]) -> list[str]:
    results = report.results
    exact = "The derivatives rest on two drift angles, which is too few to check them."
    return [
        *_missing(results, lost),
        *_stand_ins(results),
        *_own_settings(results),
        *_mixtures(results),
        *_experiments(report),
        *[exact] * too_few_angles(report),
        *results.warnings,
        *handling.cautions(report),
        *_case_warnings(results),
        _what_is_left_out(results),
    ]


def _what_is_left_out(results: Results) -> str:
    surfaces, sentences = set(results.forces["surface"]), []
    if "rigid" in surfaces:
        sentences.append(
            "Under a rigid surface the water is flat and the hull is held fixed. The forces leave "
            "out waves, sinkage and trim, which matter most close to a wall or the floor."
        )
    if "free" in surfaces:
        sentences.append(
            "The free surface has the long fall of the water but no short waves, and the hull "
            "sinks and trims but does not heel."
        )
    if not results.forces["rpm"].any():
        sentences.append("There is no propeller.")
    return " ".join(sentences)


def _missing(results: Results, lost: set[Path]) -> Iterator[str]:
    counts, total = results.forces["status"].value_counts(), len(results.forces)
    words = {"failed": "failed", "unconverged": "did not converge", "pending": "not yet run"}
    if missing := [
        f"{counts[status]} {word}" for status, word in words.items() if status in counts
    ]:
        yield (
            f"Results are missing for {total - len(results.trusted)} of {total} cases "
            f"({listed(missing)}). They are left out of every curve and analysis."
        )
    reasons = results.forces.loc[results.forces["status"] == "failed", "reason"].dropna()
    if len(reasons):
        yield f"The first failure: {shorten(reasons.iloc[0], 240)}"
    if lost:
        first = min(lost).relative_to(results.layout.root).as_posix()
        others = f", like {len(lost) - 1} more files," * (len(lost) > 1)
        yield f"Figures lack some cases: {first}{others} is missing or damaged."
    if "oscillating" in counts:
        yield (
            f"The forces oscillate in {counts['oscillating']} of {total} cases: the mean is given, "
            "and its iteration error is at least the amplitude."
        )


def _stand_ins(results: Results) -> Iterator[str]:
    notes = [
        hull.stand_in if name in hull.stand_in else f"Hull {shorten(name)}: {hull.stand_in}"
        for name, hull in results.hulls.items()
        if hull.stand_in
    ]
    if notes:
        yield " ".join([*notes, "The real ship's forces will differ."])


def _own_settings(results: Results) -> Iterator[str]:
    changes = described(results.study.openfoam)
    templates = set(results.forces["templates"].dropna()) - {"narrows"}
    changes += [f"the templates {names}" for names in sorted(templates)]
    if changes:
        yield (
            "The study changes OpenFOAM's settings, so the validation of narrows may not hold for "
            f"it: {'; '.join(changes)}."
        )


def _mixtures(results: Results) -> Iterator[str]:
    if len(methods := sorted(results.trusted["method"].unique())) > 1:
        yield (
            f"The results come from the methods {listed(methods)}. No curve, difference or fit "
            "mixes them. Run the study again to bring them all to one method."
        )
    if len(releases := sorted(results.trusted["openfoam"].dropna().unique())) > 1:
        yield (
            f"The cases were solved by OpenFOAM {listed(releases)}, which may account for small "
            "differences between them. The column openfoam of forces.csv says which solved each."
        )


def _experiments(report: Report) -> Iterator[str]:
    table = report.numbers("experiments").query("cautions != ''")
    for (test, said), rows in table.groupby(["experiment", "cautions"], sort=False):
        yield f"In comparing {listed(map(shorten, rows['hull']))} with {shorten(test)}: {said}."


def _case_warnings(results: Results) -> Iterator[str]:
    """Yield the commonest kinds of the cases' own warnings. The study's have the waterway's."""
    kinds: dict[str, list[str]] = {}
    for name in results.trusted["case"]:
        for caution in results.cautions.get(name, ()):
            is_said = legacy.repeats(caution.code, results.warnings)
            if not (is_said or caution.code in WATERWAY_CODES):
                kinds.setdefault(caution.code, []).append(caution.sentence)
    for code in legacy.FAULTS:
        if same := kinds.pop(code, None):
            yield f"In {counted(len(same), 'case')}: {same[0]}."
    commonest = sorted(kinds.values(), key=len, reverse=True)
    for same in commonest[:MAX_KINDS]:
        example = ", for example" * (len(set(same)) > 1)
        yield f"In {counted(len(same), 'case')}{example}: {same[0].rstrip('.')}."
    if len(commonest) > MAX_KINDS:
        yield f"The table of remarks has {len(commonest) - MAX_KINDS} more kinds of warning."
