"""Find a case among the rows of `forces.csv`, by its name or by its axes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from narrows.errors import InputError, suggest
from narrows.results.families import as_asked
from narrows.study.axes import AXES, OPEN, rounded

KEYS = (*AXES, "water_level")
MOST_SHOWN = 12


def find_case(forces: pd.DataFrame, name: str | None, axes: Mapping[str, Any]) -> int:
    """Return the position of the one row that fits."""
    names = forces["case"].tolist()
    if name is not None:
        if name not in names:
            raise InputError(f"no case is called '{name}'; {suggest(str(name), names)}")
        if axes:
            raise InputError("give a case's name or its axes, not both")
        return int(names.index(name))
    rows = as_asked(forces).reset_index(drop=True)
    chosen: list[str] = []
    for key, value in axes.items():
        if key not in KEYS:
            raise InputError(f"there is no axis '{key}'; {suggest(key, KEYS)}")
        if not isinstance(value, str | int | float | np.number):
            raise InputError(f"{key} needs one number or name, and not {value!r:.60}")
        chosen.append(f"{key}={value}")
        fitting = rows[rows[key].map(rounded) == rounded(value)]
        if (key, value) == ("width", OPEN):
            fitting = rows[rows["open_water"].eq(True)]
        if fitting.empty:
            raise InputError(f"no case has {', '.join(chosen)}; {_choices(rows, key)}")
        rows = fitting
    if len(rows) > 1:
        choices = [_choices(rows, key) for key in AXES if rows[key].nunique() > 1]
        raise InputError(f"{len(rows)} cases fit, so name more axes: {'; '.join(choices)}")
    return int(rows.index[0])


def _choices(rows: pd.DataFrame, key: str) -> str:
    values = [str(value).removesuffix(".0") for value in rows[key].dropna().unique()]
    more = " and more" if len(values) > MOST_SHOWN else ""
    return f"{key} can be {', '.join(values[:MOST_SHOWN]) or 'nothing'}{more}"
