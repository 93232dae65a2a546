"""How a study's ships manoeuvre, with bands from the known errors of their coefficients."""

import math
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from narrows.errors import InputError
from narrows.manoeuvring import imo
from narrows.manoeuvring.options import ShipOptions
from narrows.manoeuvring.record import Record
from narrows.manoeuvring.simulation import orders
from narrows.manoeuvring.simulation.integration import Ended
from narrows.manoeuvring.simulation.manoeuvres import attempt, run_imo
from narrows.manoeuvring.simulation.vessel import prepare
from narrows.manoeuvring.stability import judge_stability
from narrows.manoeuvring.turning import distance_to, turning_figures
from narrows.remarks import Remarks
from narrows.results.ships import Fitted, fitted_ships
from narrows.results.store import Results
from narrows.ships.files import NamedShip
from narrows.ships.model import Ship

MOST_SHIPS, DRAWS = 4, 30
COVERAGE = 2  # standard errors in a band
TURN, HARD_OVER, ZIGZAGS = 450, 35, (10, 20)  # degrees
TOLERANCE = 1e-6
_LEVERS = ("sway_lever", "yaw_lever", "index")


def levers(results: Results) -> pd.DataFrame:
    """Return each model's course stability, of the hull alone and with its rudder."""
    rows = []
    for each in fitted_ships(results)[0]:
        try:
            bare = judge_stability(each.ship, each.name)
        except InputError:
            continue  # `sailed` says why
        for fitted, found in (("bare hull", bare), ("with rudder", bare.get("with_rudder"))):
            if found:
                row = {"ship": each.name, "fitted": fitted, "verdict": found["verdict"]}
                row |= {f"{key}_band": COVERAGE * found[f"{key}_stderr"] for key in _LEVERS}
                rows.append(row | {key: found[key] for key in _LEVERS})
    return pd.DataFrame(rows)


@lru_cache(maxsize=1)
def sailed(results: Results) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """Return the first models' IMO criteria and time histories, to starboard, and any warnings."""
    criteria, tracks, warnings = [], [], []
    for each in fitted_ships(results)[0][:MOST_SHIPS]:
        remarks = Remarks()
        try:
            judge_stability(each.ship, each.name)
            vessel = prepare(NamedShip(each.ship, each.name), ShipOptions(), remarks)
        except InputError as error:
            warnings.append(f"The manoeuvring model cannot be used: {error}.")
            continue
        draws = [_voyages(_drawn(each, row)) for _, row in each.errors[:DRAWS].iterrows()]
        judged, _ = attempt(run_imo, vessel, remarks)
        for row in (row for row in judged.get("imo", []) if row["side"] == "starboard"):
            values = [figures.get(row["criterion"]) for figures, _ in draws]
            band = COVERAGE * np.array(values, float).std(ddof=1)
            criteria.append({"ship": each.name, **row, "band": band})
        for name, record in _voyages(each.ship)[1].items():
            others = [records.get(name) for _, records in draws]
            if failed := sum(other is None for other in others):
                remarks.warnings.append(
                    f"the {name} is too uncertain for a band: {failed} of {DRAWS} models within "
                    "the errors cannot complete it"
                )
            track = _track(name, record, others, vessel.speed)
            tracks.append(track.assign(ship=each.name, manoeuvre=name))
        said = [*remarks.warnings, *filter(None, [judged.get("reason")])]
        warnings += [f"In the manoeuvres of {each.name}, {text}." for text in dict.fromkeys(said)]
    table = pd.DataFrame(criteria).drop(columns="side", errors="ignore")
    return table, pd.concat(tracks, ignore_index=True) if tracks else pd.DataFrame(), warnings


def _drawn(fitted: Fitted, errors: pd.Series) -> Ship:
    parts: dict[str, Any] = {}
    for key, error in errors.items():
        section, name = str(key).split(".")
        part = parts.get(section) or getattr(fitted.ship, section)
        parts[section] = part.model_copy(update={name: getattr(part, name) + error})
    return fitted.ship.model_copy(update=parts)


def _voyages(ship: Ship) -> tuple[dict[str, float], dict[str, Record]]:
    """Return the criteria's values and the records of the manoeuvres that can be completed."""
    try:
        vessel = prepare(NamedShip(ship, ""), ShipOptions(), Remarks())
    except InputError:
        return {}, {}
    rows, records = [], {}
    with suppress(Ended):
        record = orders.turning(vessel, HARD_OVER, turn=TURN, tolerance=TOLERANCE).record()
        figures = turning_figures(record, vessel.speed, record.t[-1], Remarks())
        rows += imo.turning_criteria(figures | {"rudder": HARD_OVER})
        records["turning circle"] = record
    for angle in ZIGZAGS:
        # `run_zigzag` would also fit Nomoto's model, which takes most of its time.
        with suppress(Ended):
            record = orders.zigzag(vessel, angle, angle, overshoots=2, tolerance=TOLERANCE).record()
            figures = {
                **dict.fromkeys(["side", "approach_speed"]),
                **dict.fromkeys(["rudder", "angle"], angle),
                "overshoots": [record.heading.max() - angle, -record.heading.min() - angle],
                "initial_turning": distance_to(record, record.reaches(record.heading, 10)),
            }
            rows += imo.zigzag_criteria(figures, vessel.lpp, None, Remarks())
            records[f"{angle}°/{angle}° zigzag"] = record
    return {row["criterion"]: row["value"] for row in rows}, records


def _track(name: str, record: Record, draws: list[Record | None], speed: float) -> pd.DataFrame:
    """The `band` is of a turn's track at that heading, or of a zigzag's heading at that time."""
    t = np.linspace(0, record.t[-1], 241)
    heading, track = record.at(record.heading, t), record.at(record.track, t) / record.lpp  # type: ignore[arg-type]
    across = 1j * np.exp(1j * np.angle(np.gradient(track)))

    def away(other: Any) -> Any:
        if other is None:
            return math.nan * t
        if name != "turning circle":
            return np.interp(t, other.t, other.heading, right=math.nan) - heading
        return ((np.interp(heading, other.heading, other.track) / record.lpp - track) / across).real

    columns = {"time": t * speed / record.lpp, "x": track.real, "y": track.imag, "heading": heading}
    columns["rudder"] = record.at(record.rudder, t)  # type: ignore[arg-type]
    return pd.DataFrame(columns | {"band": COVERAGE * np.std([*map(away, draws)], axis=0, ddof=1)})


def coefficient_table(results: Results) -> pd.DataFrame:
    """Return a row for each value that was computed from the flow, or estimated."""
    rows = [
        {"ship": each.name, "key": key, "value": value, **about.model_dump()}
        for each in fitted_ships(results)[0]
        for key, about in each.ship.provenance.items()
        for section, name in [key.split(".")]
        if isinstance(value := getattr(getattr(each.ship, section), name), float)
        and about.uncertainty
    ]
    return pd.DataFrame(rows).rename(columns={"grid": "grid_error"})
