"""Pack a study, its inputs and its results into one zip file that runs anywhere."""

import shlex
import tempfile
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from narrows.errors import InputError
from narrows.files import atomic, digest
from narrows.pages.folder import ledger_path, read_ledger
from narrows.pages.study.figure_style import STYLE_COPY
from narrows.results.columns import TRUSTED
from narrows.results.extract import Extract
from narrows.results.rows import case_rows
from narrows.study.layout import Layout
from narrows.study.model import Study
from narrows.study.record import read_record
from narrows.sweep.idle import idle
from narrows.sweep.kept_inputs import read_index
from narrows.yamlfile import load_model
from narrows.yamlfile.editing import dump, edited

STUDY_FILE = "study.yaml"
RESULTS = "results/study"  # where `narrows run study.yaml` looks for them
COMMENT = b"A study, archived by narrows."
README = """\
This is a study of narrows {version}. Its report is results/study/report.html.
In this folder:

  narrows report study.yaml            draws the figures and tables again, without OpenFOAM
  narrows run study.yaml               solves only the cases that have no result
  narrows run study.yaml --out again   computes every case again
"""


@dataclass(frozen=True)
class Packed:
    cases: int
    warnings: list[str]


def archive(layout: Layout, target: Path) -> Packed:
    _check_target(target)
    with idle(layout, "archive"):
        record = read_record(layout)
        index = _checked_index(layout, record)
        files = {name: layout.root / name for name in index["files"]}
        for path in _result_files(layout, record):
            files[f"{RESULTS}/{path.relative_to(layout.root).as_posix()}"] = path
        texts = {
            STUDY_FILE: _study_text(index),
            "README.txt": README.format(version=record["versions"].get("narrows", "")),
        }
        with (
            atomic(target) as scratch,
            zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed,
        ):
            packed.comment = COMMENT
            for name, text in texts.items():
                packed.writestr(name, text)
            for name, path in files.items():
                packed.write(path, name)
        return Packed(len(record["cases"]), _warnings(layout, record))


def _check_target(target: Path) -> None:
    if target.suffix.lower() != ".zip":
        raise InputError(f"{target}: the archive's name must end in .zip")
    if not target.exists():
        return
    if zipfile.is_zipfile(target):
        with zipfile.ZipFile(target) as earlier:
            if earlier.comment == COMMENT:
                return
    raise InputError(f"{target}: this exists and narrows did not make it; choose another name")


def _checked_index(layout: Layout, record: dict[str, Any]) -> dict[str, Any]:
    command = shlex.join(["narrows", "report", record["study_file"], "--out", str(layout.root)])
    remedy = f"To copy the inputs again, run this where the study file is: {command}"
    index = read_index(layout)
    if not index:
        raise InputError(f"{layout.root} has no copies of its study's inputs. {remedy}")
    faults = []
    for name, recorded in index["files"].items():
        found = digest(layout.root / name)
        if found != recorded:
            fault = "has changed since the study was run" if found else "is gone"
            faults.append(f"{layout.root / name}: this copy of an input {fault}.")
    if faults:
        raise InputError("\n".join([*faults, remedy]))
    return index


def _result_files(layout: Layout, record: dict[str, Any]) -> list[Path]:
    paths = [layout.record, layout.report, layout.forces, layout.added_masses]
    paths.append(layout.technical_report)
    paths += [layout.root / STYLE_COPY, *map(layout.hull, record["hulls"].values())]
    paths.append(ledger_path(layout.root))
    made = read_ledger(layout.root)
    for folder in (layout.figures, layout.tables, layout.ships):
        paths += [path for path in folder.glob("*") if f"{folder.name}/{path.name}" in made]
    for row in record["cases"]:
        extract = Extract(layout.extract(row["case"]))
        paths += extract.files()
        for kind in ("manifest", "mirrored"):  # by which `run` knows that the case is finished
            paths += extract.folder.glob(f"{kind}.*.json")
    return sorted(path for path in paths if path.is_file())


def _study_text(index: dict[str, Any]) -> str:
    """Return the study file with the copies' paths. It keeps its comments where it can."""
    wanted = Study.model_validate(index["relocated"])
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, STUDY_FILE)
        commented = edited(index["text"], index["typed"], index["relocated"])
        for text in (commented, dump(index["relocated"])):
            file.write_text(text, encoding="utf-8")
            try:
                if load_model(file, Study).value == wanted:
                    return text
            except InputError:
                continue
    raise InputError("the study file cannot be written so that it reads as the study that was run")


def _warnings(layout: Layout, record: dict[str, Any]) -> list[str]:
    states = Counter(row["status"] for row in case_rows(layout, record))
    warnings = [
        f"Of its {len(record['cases'])} cases, {count} are {state}, and have no result."
        for state, count in states.items()
        if state not in TRUSTED
    ]
    if not layout.report.is_file():
        warnings.append("The folder has no report; `narrows report` writes it.")
    return warnings
