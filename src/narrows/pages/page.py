"""The one frame of every command's page: self-contained HTML in which all text is escaped.

chart = Chart("decay", fig, "Roll angle against time.", data=frame)
table = Table(pd.DataFrame(rows), "Damping", formats={"period": ".3f"})
page = Page("roll-decay", "Roll decay", ["The answer."], warnings, [Section("Fit", [chart])])
write_page(page, out)
"""

import base64
import hashlib
import io
import logging
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from narrows import __version__
from narrows.pages import style
from narrows.pages.folder import Content, write_files
from narrows.pages.points import point_notes
from narrows.pages.text import printout

MAX_ROWS = 200  # on the page; a table's CSV has them all
# Across a picture on the page. Its file in figures/ keeps the style's resolution.
MOST_PIXELS = 1600


@dataclass(frozen=True, eq=False)
class Table:
    """A table on the page."""

    data: pd.DataFrame
    caption: str = ""
    formats: Mapping[str, str] = field(default_factory=dict)
    """Format specs by column, such as `.4f` or `+.1%`. Default: four significant figures."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """The columns to show, with their headings. Default: all, under their own names."""
    name: str = ""
    """If given, the whole of `data` is also written to `tables/NAME.csv`."""
    folded: bool = False
    """Show only the caption until it is clicked, and leave the rows off paper."""


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure on the page, also written to `figures/NAME.png`, `.pdf` and `.csv`."""

    name: str
    figure: Figure
    caption: str = ""
    data: pd.DataFrame | None = None
    """The numbers that it shows."""
    pdf: bool = True
    """False for a picture of a field, which as a PDF would be large and slow."""


@dataclass(frozen=True)
class Widget:
    """Our own markup, with the script that brings it to life. No other script may run."""

    html: str
    script: str
    libraries: Sequence[str] = ()
    """The text of each further script that `script` unpacks and starts."""


@dataclass(frozen=True)
class Snippet:
    """Lines to copy into a file, after a sentence that says what they are for."""

    words: str
    code: str


Block = str | list[str] | list[str | Snippet] | Table | Chart | Widget
"""A paragraph, a bulleted list, a table, a figure or a widget."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    command: str
    """What made it, such as `simulate turning`. A rerun removes that command's old figures."""
    title: str
    summary: Sequence[Block | Section] = ()
    """The answer, on the first screen. Sections here after the first stand side by side."""
    warnings: Sequence[str] = ()
    sections: Sequence[Section] = ()
    footer: str = ""
    lists_files: bool = True


def write_page(page: Page, out: str | Path, files: Mapping[str, Content] | None = None) -> Path:
    """Write `report.html`, `figures/`, `tables/` and any further `files`; return the page's path.

    `files` maps paths under `out` to text, bytes or a DataFrame. Raises InputError, with nothing
    written, if that would overwrite a file that narrows did not make.
    """
    write_files(Path(out), page.command, page_files(page, files or {}))
    return Path(out) / "report.html"


def page_files(page: Page, further: Mapping[str, Content]) -> dict[str, Content]:
    """Return the page, the files of its figures and tables and the `further` ones, by path."""
    files: dict[str, Content] = {}
    for block in _blocks([*page.summary, *page.sections]):
        for path, content in block_files(block).items():
            if path in files:
                raise ValueError(f"two figures or tables would be written to {path}")
            files[path] = content
    files = {**further, **files}
    return {**files, "report.html": page_html(page, files)}


def block_files(block: Block) -> dict[str, Content]:
    """Return the files of one figure or table, by path."""
    if not isinstance(block, Chart | Table) or (isinstance(block, Table) and not block.name):
        return {}
    if not re.fullmatch(r"\w[\w.-]{0,150}", block.name, re.ASCII):
        raise ValueError(f"{block.name!r} cannot name a file: use letters, digits, - and _")
    if isinstance(block, Table):
        return {f"tables/{block.name}.csv": block.data}
    files: dict[str, Content] = {
        f"figures/{block.name}.{kind}": render_chart(block, kind)
        for kind in style.formats(is_field=not block.pdf)
    }
    if block.data is not None:
        files[f"figures/{block.name}.csv"] = block.data
    return files


def render_chart(chart: Chart, kind: str) -> bytes:
    """Return a figure's file. In a vector format, a field stays pixels and its text stays text."""
    if not chart.pdf and kind != "png":
        for axes in chart.figure.axes:
            for collection in axes.collections:
                collection.set_rasterized(True)
    return style.render(chart.figure, kind)


def figure_warnings(blocks: Sequence[Block]) -> list[str]:
    """Return what could not be drawn as asked in some rendered figures, and print it too."""
    names: dict[str, list[str]] = {}
    for chart in (block for block in blocks if isinstance(block, Chart)):
        for flaw in style.flaws(chart.figure):
            names.setdefault(flaw, []).append(chart.name)
    said = []
    for flaw, charts in names.items():
        others = f" and {len(charts) - 1} more" if len(charts) > 1 else ""
        said.append(f"Figure {charts[0]}{others}: {flaw}")
        logging.getLogger("narrows").warning("warning: %s", said[-1])
    return said


def page_html(page: Page, files: Mapping[str, Any]) -> str:
    """Return the page, with the pictures that `files` holds inside it and links to all of them."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    blocks = list(_blocks([*page.summary, *page.sections]))
    pictures = {
        block.name: _picture(block, files[f"figures/{block.name}.png"])
        for block in blocks
        if isinstance(block, Chart)
    }
    points_script = ""
    if any(picture.points for picture in pictures.values()):
        points_script = Path(__file__).with_name("points.js").read_text("utf-8")
    scripts = [points_script] if points_script else []
    for widget in (block for block in blocks if isinstance(block, Widget)):
        scripts += [widget.script, *widget.libraries]
    digests = [hashlib.sha256(script.encode()).digest() for script in scripts]
    return environment.get_template("page.html").render(
        script_hashes=[base64.b64encode(digest).decode() for digest in digests],
        points_script=points_script,
        pictures=pictures,
        files=files,
        other_files=[name for name in files if not name.startswith(("figures/", "tables/"))],
        page=page,
        warnings=list(dict.fromkeys([*page.warnings, *figure_warnings(blocks)])),
        sections=[section for section in page.sections if section.blocks],
        version=__version__,
        kind=lambda block: "str" if isinstance(block, str) else type(block).__name__,
        columns=_columns,
        max_rows=MAX_ROWS,
    )


def cell(value: Any, spec: str = "") -> str:
    """Return a value as it is printed, but with a default format and typographic signs."""
    if isinstance(value, bool | np.bool_):
        return printout.cell(bool(value))
    if value is None or value is pd.NA or (isinstance(value, Real) and math.isnan(value)):
        return "–"
    if not isinstance(value, Real):
        return str(value)
    if math.isinf(value):
        return "∞" if float(value) > 0 else "−∞"
    whole = isinstance(value, Integral) or 1e4 <= abs(float(value)) < 1e12
    return printout.cell(value, spec or (",.0f" if whole else ".4g")).replace("-", "−")


def check_formats(block: Block) -> None:
    """Raise now what a table's headings or formats would raise when the page is put together."""
    if isinstance(block, Table):
        _columns(block)


def page_png(png: bytes) -> bytes:
    """Return a picture as the page holds it, which is with no more pixels than a screen needs."""
    image = Image.open(io.BytesIO(png))
    if image.width <= MOST_PIXELS:
        return png
    stream = io.BytesIO()
    image.reduce(math.ceil(image.width / MOST_PIXELS)).save(stream, "png", compress_level=3)
    return stream.getvalue()


@dataclass(frozen=True)
class _Picture:
    base64: str
    width: float
    """As a share of the page's width."""
    points: list[tuple[float, float, str]]


def _picture(chart: Chart, png: bytes) -> _Picture:
    pixels = Image.open(io.BytesIO(png))
    width, height = chart.figure.get_size_inches()
    cropped = abs(pixels.width * height / width - pixels.height) > 2.5  # by a script's savefig.bbox
    return _Picture(
        base64=base64.b64encode(page_png(png)).decode(),
        width=min(width / style.WIDTH, 1),
        points=[] if cropped else point_notes(chart.figure),
    )


def _columns(table: Table) -> list[dict[str, Any]]:
    headings = table.headings or {column: column for column in table.data.columns}
    shown = table.data.head(MAX_ROWS)
    return [
        {
            "heading": heading,
            "cells": [cell(value, table.formats.get(column, "")) for value in shown[column]],
            "numeric": any(isinstance(v, Real) and v == v and type(v) is not bool for v in values),
        }
        for column, heading in headings.items()
        for values in [shown[column].tolist()]
    ]


def _blocks(parts: Sequence[Block | Section]) -> Iterator[Block]:
    for part in parts:
        yield from part.blocks if isinstance(part, Section) else [part]
