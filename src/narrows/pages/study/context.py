"""The object that a script in `postproc/` is given. Its public names are a promise."""

import runpy
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from narrows.conventions import WALL_GAP
from narrows.errors import InputError, suggest
from narrows.files import bundled
from narrows.pages import style
from narrows.pages.page import Chart, Table
from narrows.pages.study import curves, figure_tables
from narrows.pages.study.raster import raster
from narrows.pages.study.tables import TABLES
from narrows.pages.study.waterway import Waterway, waterway
from narrows.pages.study.words import describe, heading, varying
from narrows.results import waterway_tests
from narrows.results.families import KEYS, LATER_AXES, as_asked
from narrows.results.references import REFERENCES
from narrows.results.store import Results
from narrows.study.axes import AXES

# What users' scripts may ask `charts` for. A new figure needs no entry.
FIGURES = (
    *("channel-sections", "channel-plan", "drift", "width", "depth", "offset", "wall-effect"),
    *("onset", "hull-pressure", "waterplane-pressure", "side-force", "comparison", "errors"),
    *("derivatives", "grids", "convergence"),
)
_SETUP = ("hull", "grid", "turbulence", "depth")


class Report:
    """A study's results, and the means to make its figures and tables."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._varying = varying(as_asked(results.forces))
        self._tables: dict[str, pd.DataFrame] = {}

    @property
    def results(self) -> Results:
        """The study's `Results`, as `narrows.open_results` gives them."""
        return self._results

    @property
    def forces(self) -> pd.DataFrame:
        """The rows of `forces.csv` that are results: converged or oscillating."""
        return self._results.trusted.copy()

    @property
    def wall_gap(self) -> float:
        """The gap, over Lpp, at which Hashizume (2016) found the onset of the wall effect."""
        return WALL_GAP

    @property
    def swept(self) -> dict[str, str]:
        """The numeric axes that the study varies, each with its label and unit."""
        every = as_asked(self._results.forces)
        numbers = {k: {v for v in every[k] if not isinstance(v, str)} for k in self._varying}
        return {key: heading(key) for key in self._varying if len(numbers[key]) > 1}

    def numbers(self, name: str) -> pd.DataFrame:
        """Return one of the built-in analyses; it is empty if the study has no cases for it."""
        if name not in TABLES:
            raise InputError(f"there are no numbers called '{name}'; {suggest(name, TABLES)}")
        if name not in self._tables:
            self._tables[name] = TABLES[name](self._results)
        return self._tables[name].copy()

    def measured(self, cases: pd.DataFrame) -> pd.DataFrame:
        """Return the tests' runs that may stand beside these cases, at their hull's size."""
        return figure_tables.measured(self._results, cases)

    def measured_along(self, cases: pd.DataFrame, along: str) -> pd.DataFrame:
        """Return the measured sinkage and bank forces that differ from a curve only in `along`."""
        return waterway_tests.beside(self._results, cases.iloc[0], along)

    def waterway(self, case: Mapping[str, Any]) -> Waterway:
        """Return the outlines of a case's waterway, and of the hull in it."""
        return waterway(case, self._results.hulls[case["hull"]], self._results.study.channel)

    def describe(self, cases: Any, among: pd.DataFrame | None = None) -> str:
        """Return in words what one row, or a table's rows, have in common.

        It names the axes that vary `among` some cases; by default, the hull, the grid and those
        that vary in the study.
        """
        if among is not None and "self_propelled" in among:
            among = as_asked(among)
        keys = ["hull", "grid", *self._varying] if among is None else varying(among)
        if isinstance(cases, pd.DataFrame):
            keys, cases = list(set(keys) - set(varying(cases))), cases.iloc[0]
        known = [key for key in KEYS if key in keys and pd.notna(cases.get(key))]
        return describe(cases, known, self._results.study.channel)

    def sheets(
        self, table: pd.DataFrame, along: str, panels: Sequence[str] = ()
    ) -> list[curves.Sheet]:
        """Group a table's cases into curves along one axis, and those into panels and figures.

        Each value of the `panels` axes gets its own panel. Every other axis goes to the legend.
        """
        return curves.sheets(table, along, panels, self.describe) if len(table) else []

    def figure(
        self, rows: int = 1, columns: int = 1, **options: Any
    ) -> AbstractContextManager[tuple[Figure, Any]]:
        """Open an empty figure: `with report.figure(1, 2, height=3) as (figure, axes)`."""
        return style.figure(rows, columns, **options)

    def style(self, index: int = 0, *, measured: bool = False) -> dict[str, Any]:
        """Return the colour, marker and dashes of the n-th curve, or of the n-th test's points."""
        return style.measured(index) if measured else style.computed(index)

    def plot(self, ax: Axes, rows: pd.DataFrame, x: str, y: str, **options: Any) -> None:
        """Plot two columns as `ax.plot` does, with the uncertainty of `y` if it has that column.

        On the page, each point then shows its case and its values.
        """
        is_measured = "test" in rows and "case" not in rows
        named_by = [key for key in KEYS if key != "hull" or not is_measured]
        names = [
            "\n".join(filter(None, [row.get("source"), row.get("case") or self.describe(row)]))
            for row in rows.filter(["source", "case", *named_by]).to_dict("records")
        ]
        curves.plot(ax, rows, x, y, names, options)

    def raster(self, points: Any, triangles: Any, values: Any, x: Any, y: Any) -> Any:
        """Return values at the (n, 2) points of triangles on the grid of increasing `x` and `y`.

        It is NaN outside the triangles. Where they overlap, the later covers the earlier.
        """
        return raster(points, triangles, values, x, y)

    def legend(self, figure: Figure) -> None:
        """Put one legend above all the panels, with each label once."""
        style.legend(figure, 6)

    def chart(
        self,
        name: str,
        figure: Figure,
        *,
        caption: str = "",
        data: pd.DataFrame | None = None,
        pdf: bool = True,
    ) -> Chart:
        """Return a figure for the page. A script's second of one name becomes `NAME-2`."""
        return Chart(name, figure, caption, None if data is None else self._flagged(data), pdf)

    def charts(self, name: str, *, caption: str = "") -> Iterator[Chart]:
        """Yield the figures of one of our own scripts, each with its `figure` and its `data`."""
        if name not in FIGURES:
            raise InputError(f"there is no figure called '{name}'; {suggest(name, FIGURES)}")
        script = runpy.run_path(str(bundled("postproc") / f"{name.replace('-', '_')}.py"))
        for block in finished(script["build"](self), script, self):
            if isinstance(block, Chart):
                notes = block.caption.removeprefix(script["CAPTION"])
                yield replace(block, caption=(caption + notes).strip())

    def table(
        self,
        name: str,
        data: pd.DataFrame,
        *,
        caption: str = "",
        columns: Mapping[str, tuple[str, str]] | None = None,
        folded: bool = False,
        conditions: bool = False,
    ) -> Table:
        """Return a table for the page and, unless `name` is empty, for `tables/NAME.csv`.

        `columns` gives the heading and the format of each column to show. With `conditions`, the
        axes in which the rows differ come first, and the caption names those that they share.
        """
        shown, differing = dict(columns or {}), varying(data)
        if conditions:
            added, shared = differing, self._varying
        else:  # a script that lists the axes itself cannot know of those that came after it
            later = [key for key in differing if key in LATER_AXES or key not in AXES]
            added = later if shown.keys() & AXES.keys() else []
            shared = [key for key in _SETUP if key in shown and name != "hulls"]
        if shared := [key for key in shared if key in data and data[key].nunique() == 1]:
            common = {key: data[key].dropna().iloc[0] for key in shared}
            said = describe(common, shared, self._results.study.channel)
            caption += f" All computed rows: {said}."
        if shown:
            shown = {key: (heading(key), ".4g") for key in added if key not in shown} | shown
            shown = {column: look for column, look in shown.items() if column not in shared}
        if missing := [column for column in shown if column not in data]:
            raise InputError(f"the table has no column '{missing[0]}'; {suggest(missing[0], data)}")
        headings = {column: words for column, (words, _) in shown.items()}
        formats = {column: spec for column, (_, spec) in shown.items()}
        return Table(self._flagged(data), caption.strip(), formats, headings, name, folded)

    def _flagged(self, data: pd.DataFrame) -> pd.DataFrame:
        stand_ins = [name for name, hull in self._results.hulls.items() if hull.stand_in]
        if stand_ins and "hull" in data:
            flags = data["hull"].isin(stand_ins)
            if "source" in data:
                # In a row that others measured or published, `hull` is what it is compared with.
                others = (*self._results.experiments, *REFERENCES.values())
                flags &= ~data["source"].astype(str).str.startswith(tuple(o.label for o in others))
            return data.assign(stand_in=flags)
        return data


def finished(blocks: Iterable[Any], script: Mapping[str, Any], report: Report) -> Iterator[Any]:
    """Number a script's figures that share a name, and name their counterpart in the thesis."""
    counts: Counter[str] = Counter()
    for block in blocks:
        if isinstance(block, Chart):
            counts[block.name] += 1
            if counts[block.name] > 1:
                block = replace(block, name=f"{block.name}-{counts[block.name]}")
            if report.results.study.analysis.thesis and "THESIS_FIGURE" in script:
                note = f"It corresponds to {script['THESIS_FIGURE']} of Hashizume (2016)."
                block = replace(block, caption=f"{block.caption} {note}")
        yield block
