"""Cases and numbers in words, from the table of axes."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from narrows.pages.page import cell
from narrows.pages.style import shorten
from narrows.results.families import KEYS
from narrows.study.axes import AXES
from narrows.study.channel import Channel


def heading(key: str) -> str:
    return AXES[key].heading if key in AXES else key.capitalize()


def varying(table: pd.DataFrame) -> list[str]:
    """Return the axes, and the method, in which a table's rows differ."""
    return [key for key in KEYS if key in table and table[key].nunique() > 1]


def describe(place: Mapping[str, Any], keys: Iterable[str], channel: Channel | None = None) -> str:
    """Return some of a case's values in words, such as `drift 10°, width 2 m`.

    The `depth` of a channel with a section may be that of a scour hole, and is worded to suit.
    """
    words = {key: in_words(key, place[key]) for key in keys}
    if "depth" in words and channel and channel.section:
        if channel.datum_depth is not None:
            words["depth"] = f"water level {cell(channel.level_at_depth(place['depth']), 'g')} m"
        else:
            words["depth"] = f"greatest {words['depth']}"
    return ", ".join(words.values())


def in_words(key: str, value: Any) -> str:
    if key not in AXES:
        return f"{key} {value}"
    if key == "grid" and value == "draft":
        return "grid “draft”"  # in "draft grid", a naval architect reads the draught
    if isinstance(value, str):
        return shorten(AXES[key].describe(value), 28)
    if math.isinf(value):
        return f"unlimited {AXES[key].label}"
    return AXES[key].describe(float(f"{value:.4g}") + 0.0)


def values_in_words(key: str, values: pd.Series) -> str:
    """Return all that an axis takes, such as `drift 0, 10 and 20°`."""
    axis, unique = AXES[key], list(values.dropna().unique())
    numbers = sorted(value for value in unique if is_number(value))
    said = [in_words(key, value) for value in unique if not is_number(value)]
    if numbers:
        each = [cell(number, ".4g") for number in numbers]
        few = listed(each) if len(each) <= 5 else f"{each[0]} to {each[-1]}"
        said.insert(0, f"{axis.label} {few}{' ' * (axis.unit not in ('', '°'))}{axis.unit}")
    return listed(said)


def is_number(value: Any) -> bool:
    """Tell whether a value has a place along a figure's axis, unlike text or open water."""
    return not isinstance(value, str) and math.isfinite(value)


def listed(words: Iterable[str], most: int = 5) -> str:
    every = list(words)
    if len(every) > most:
        every[most - 1 :] = [f"{len(every) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(every[:-1]), *every[-1:]]))


def span(values: pd.Series, spec: str) -> str:
    """Return `low to high`, or one number where they print alike."""
    return " to ".join(dict.fromkeys(cell(value, spec) for value in (values.min(), values.max())))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
