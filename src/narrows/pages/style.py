"""The one figure style. It uses no pyplot, needs no screen and leaves matplotlib as it found it.

    with style.figure(1, 2) as (fig, (left, right)):
        left.plot(drift, Y, label=name, **style.computed(0))
        left.errorbar(beta, Y_tank, error, label="Tank", **style.measured(0))
        left.set(xlabel="β (°)", ylabel="Y′")
        style.legend(fig)

Text is never read as mathtext, so users' names are safe anywhere. For a subscript of our own,
ask for it: `left.set_xlabel("$y'_c$", parse_math=True)`.
"""

import io
import logging
import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager, ticker
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Text

from narrows.pages.fitting import broken, is_clipped, wrap_long_text

# Okabe and Ito's colours without the yellow. Markers and dashes repeat them for greyscale.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
GREY = "#666666"
WIDTH = 7.2  # inches: a journal's two columns
NARROW = 5.0  # inches: in a study's style that is narrower, panels stand one above the other
STACKED_HEIGHT = 1.7  # inches, of each of those panels

_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "IPAexGothic",
    "IPAGothic",
    "Hiragino Sans",
    "Yu Gothic",
    "Meiryo",
    "Malgun Gothic",
    "Microsoft YaHei",
    "Droid Sans Fallback",
)
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "text.parse_math": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.6,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "errorbar.capsize": 2,
    "legend.frameon": False,
    "figure.constrained_layout.w_pad": 0.07,
    "image.cmap": "RdBu_r",
    "savefig.dpi": 180,
    "pdf.fonttype": 42,
    "svg.hashsalt": "narrows",  # without it, the names inside an SVG file are random
}
_TEXT_SIZES = {  # as shares of font.size
    "axes.titlesize": 1,
    "xtick.labelsize": 8 / 9,
    "ytick.labelsize": 8 / 9,
    "legend.fontsize": 8 / 9,
    "figure.titlesize": 10 / 9,
    "figure.labelsize": 1,
}
# No dates, and the compression that is quickest, for slightly larger files.
_SAVING: dict[str, Any] = {
    "png": {"metadata": {"Software": "narrows"}, "pil_kwargs": {"compress_level": 1}},
    "pdf": {"metadata": {"Creator": "narrows", "Producer": "matplotlib", "CreationDate": None}},
    "svg": {"metadata": {"Creator": "narrows", "Date": None}},
}
FORMATS = tuple(_SAVING)
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class _Overrides:
    """The user's settings. `study` holds those of them that come from the study's style file."""

    settings: Mapping[Any, Any] = field(default_factory=dict)
    study: Mapping[str, Any] = field(default_factory=dict)


_OVERRIDES: ContextVar[_Overrides] = ContextVar("overrides")
_FLAWS: WeakKeyDictionary[Figure, list[str]] = WeakKeyDictionary()


@contextmanager
def figure(
    rows: int = 1,
    columns: int = 1,
    *,
    height: float | None = None,
    stack: bool = True,
    **options: Any,
) -> Iterator[tuple[Figure, Any]]:
    """Yield a figure and its axes; `options` go to `Figure.subplots`.

    `height` is in inches, at the default width. In a narrow column the figure is lower or, with
    `stack`, its panels stand one above the other. The array of axes has the same shape either way.
    """
    with _styled():
        height = height or (3.8 if rows == columns == 1 else 0.5 + 2.6 * rows)
        width = _overrides().settings.get("figure.figsize", [WIDTH])[0]
        # Other options, such as width_ratios, depend on the number of columns.
        plain = options.keys() <= {"squeeze", "sharex", "sharey"}
        plain = plain and not any(isinstance(value, str) for value in options.values())
        stacked = _is_narrow() and stack and plain and columns > 1
        if stacked:
            height = 0.3 + STACKED_HEIGHT * rows * columns
        elif _is_narrow():
            height *= 0.25 + 0.75 * width / WIDTH  # about a quarter of the height is text
        # At the PNG's own resolution, the text that is measured for the layout serves again.
        dpi = mpl.rcParams["savefig.dpi"]
        fig = Figure((width, height), dpi=None if dpi == "figure" else dpi, layout="constrained")
        FigureCanvasAgg(fig)
        if stacked:
            axes = np.reshape(fig.subplots(rows * columns, 1, **options), (rows, columns))
            yield fig, axes.squeeze() if options.get("squeeze", True) else axes
        else:
            yield fig, fig.subplots(rows, columns, **options)


@contextmanager
def restyled(settings: Mapping[str, Any], study: Mapping[str, Any] | None = None) -> Iterator[None]:
    """Lay a script's matplotlib settings over ours, and those of a study's style over both."""
    study = study or {}
    overrides = _OVERRIDES.set(_Overrides(mpl.RcParams({**settings, **study}), study))
    try:
        with _styled():
            yield
    finally:
        _OVERRIDES.reset(overrides)


def formats(is_field: bool) -> list[str]:
    """Return the formats in which a figure is saved. A picture of a field has no PDF by default."""
    default = ["png"] if is_field else ["png", "pdf"]
    return list(dict.fromkeys([*default, _overrides().study.get("savefig.format", "png")]))


def line(index: int = 0) -> dict[str, Any]:
    """Return `plot` options for a dense curve: a time series, a fit or a simulation."""
    return {"color": _nth("color", COLOURS, index), "linestyle": _nth("linestyle", DASHES, index)}


def computed(index: int = 0) -> dict[str, Any]:
    """Return `plot` options for computed points: a line through filled markers."""
    return {**line(index), "marker": _nth("marker", MARKERS, index)}


def measured(index: int = 0) -> dict[str, Any]:
    """Return `plot` or `errorbar` options for measurements: open markers with no line."""
    return {**computed(index), "linestyle": "none", "markerfacecolor": "none", "markersize": 6}


def legend(fig: Figure, columns: int = 4) -> None:
    """Put one legend above all the panels, with each label once."""
    entries: dict[str, Any] = {}
    for axes in fig.axes:
        artists: list[Any] = [*axes.lines, *axes.patches, *axes.collections, *axes.containers]
        for artist in artists:
            label = str(artist.get_label() or "")
            if label and not label.startswith(("_child", "_nolegend", "_container")):
                entries.setdefault(label, artist)
    if not entries:
        return
    width = fig.get_figwidth()
    size = font_manager.FontProperties(size=mpl.rcParams["legend.fontsize"]).get_size_in_points()
    letters = int(132 * width / size)  # in a line across the figure, of which a handle takes nine
    # The space keeps a name that starts with "_", which matplotlib would drop.
    labels = [broken(f" {shorten(label, 90)}", max(letters - 12, 12)) for label in entries]
    fitting = max(1, min(columns, letters // (max(map(len, labels)) + 9)))
    for count in range(fitting, 0, -1):
        drawn = fig.legend(
            entries.values(), labels, loc="outside upper center", ncols=count, handlelength=2.8
        )
        if count == 1 or drawn.get_window_extent().width <= fig.bbox.width:
            break
        drawn.remove()
    if _is_narrow():
        fig.set_figheight(fig.get_figheight() + drawn.get_window_extent().height / fig.dpi)


def shorten(text: str, length: int = 40) -> str:
    """Return a user's text on one line, cut in the middle if it would crowd a figure."""
    text = " ".join(text.split())
    return text if len(text) <= length else f"{text[: length - 13]}…{text[-12:]}"


def render(fig: Figure, kind: str) -> bytes:
    """Return the figure in one of `FORMATS`. The same figure always gives the same bytes."""
    with _styled():
        if fig not in _FLAWS:
            _lay_out(fig)
            _FLAWS[fig] = list(_find_flaws(fig))
        stream = io.BytesIO()
        fig.savefig(stream, format=kind, **deepcopy(_SAVING[kind]))
        return stream.getvalue()


def flaws(fig: Figure) -> list[str]:
    """Return a sentence on each thing that could not be drawn as asked, in a rendered figure."""
    return _FLAWS.get(fig, [])


def _lay_out(fig: Figure) -> None:
    for axis in (axis for axes in fig.axes for axis in (axes.xaxis, axes.yaxis)):
        # matplotlib's own labels for logarithmic axes are mathtext, which is switched off.
        if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
            axis.set_major_formatter(ticker.FuncFormatter(_power_of_ten))
            low, high = sorted(axis.get_view_interval())
            few = high < 10 * low
            axis.set_minor_formatter("{x:g}" if few else ticker.NullFormatter())
    if engine := fig.get_layout_engine():
        engine.execute(fig)
        for _ in range(3):  # a broken title makes the panels smaller, and the room for other text
            if not wrap_long_text(fig):
                break
            engine.execute(fig)
        for axis in (axis for axes in fig.axes for axis in (axes.xaxis, axes.yaxis)):
            _fix_ticks(axis)
        # The last step of the layout may have changed the ticks, or moved panels of a fixed shape.
        has_fixed_shape = any(axes.get_aspect() != "auto" for axes in fig.axes)
        for _ in range(3 if _overrides().study or has_fixed_shape else 0):
            if not is_clipped(fig):
                break
            engine.execute(fig)
        fig.set_layout_engine(None)  # laying out again for each format doubles the time


def _fix_ticks(axis: Axis) -> None:
    """Keep the ticks that were chosen. matplotlib would choose them again at every step."""
    if isinstance(axis.get_major_locator(), ticker.MaxNLocator):
        axis.set_major_locator(ticker.FixedLocator(axis.get_majorticklocs().tolist()))


def _find_flaws(fig: Figure) -> Iterator[str]:
    families = mpl.rcParams["font.family"]
    letters = {letter for text in fig.findobj(Text) for letter in text.get_text()}
    fonts = [_letters_of(_font_file(family)) for family in families]
    missing = sorted(
        letter
        for letter in letters
        if not letter.isspace() and not any(ord(letter) in font for font in fonts)
    )
    if missing:
        yield (
            f"No font on this machine has the glyphs {' '.join(missing[:12])}. Install a font that "
            "has them, such as Noto Sans CJK, and clear matplotlib's font cache."
        )
    asked = _overrides().settings.get("font.family", [])
    if asked and asked[0] not in families:
        generic: Any = f"font.{asked[0]}"  # such as font.serif, which lists the fonts to try
        names = ", ".join(mpl.rcParams.get(generic, asked[:1]))
        yield f"The font {names} is not installed, so {families[0]} is used."
    if _overrides().study and is_clipped(fig):
        yield "Some text does not fit. Make the style's figures wider or its font smaller."


@contextmanager
def _styled() -> Iterator[None]:
    settings: Any = {**_SETTINGS, **_overrides().settings}
    sizes = {key: share * settings["font.size"] for key, share in _TEXT_SIZES.items()}
    subsetter = logging.getLogger("fontTools")
    level = subsetter.level
    try:
        with mpl.rc_context(), warnings.catch_warnings():
            dict.update(mpl.rcParams, _defaults())
            mpl.rcParams.update(sizes | settings)
            # Our fonts follow the user's, for the glyphs that those lack, such as the prime.
            installed = filter(_font_file, settings.get("font.family", []))
            mpl.rcParams["font.family"] = list(dict.fromkeys([*installed, *_fonts()]))
            # `flaws` reports these once for a figure, and not once for each glyph and format.
            warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
            subsetter.setLevel(logging.ERROR)
            yield
    finally:
        subsetter.setLevel(level)


@cache
def _defaults() -> Any:
    return {k: v for k, v in mpl.rcParamsDefault.items() if not k.startswith("backend")}


def _overrides() -> _Overrides:
    return _OVERRIDES.get(_Overrides())


def _is_narrow() -> bool:
    return _overrides().study.get("figure.figsize", [WIDTH])[0] < NARROW


def _nth(key: str, ours: tuple[Any, ...], index: int) -> Any:
    theirs = _overrides().settings.get("axes.prop_cycle")
    choices = theirs.by_key().get(key, ours) if theirs else ours
    return choices[index % len(choices)]


@cache
def _fonts() -> tuple[str, ...]:
    installed = set(font_manager.get_font_names())
    return ("DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed))


def _font_file(family: str) -> str:
    """Return the file of a font family, or nothing if it is not installed."""
    try:
        font = font_manager.FontProperties(family=[family])
        return font_manager.findfont(font, fallback_to_default=False)
    except ValueError:
        return ""


@cache
def _letters_of(font_file: str) -> frozenset[int]:
    return frozenset(font_manager.get_font(font_file).get_charmap())


def _power_of_ten(value: float, _position: Any = None) -> str:
    if value <= 0 or 0.01 <= value <= 1000:
        return f"{value:g}"
    return "10" + str(round(math.log10(value))).translate(_SUPERSCRIPT)
