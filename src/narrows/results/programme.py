"""A study's cases as the captive tests of an MMG model, and the errors that they bring to it."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from narrows.conventions import Floats
from narrows.errors import InputError
from narrows.files import fingerprint, read_json, write_json
from narrows.hull.added_mass import CELLS, added_masses
from narrows.hull.model import Hull
from narrows.hull.propeller import PropellerSpec
from narrows.hull.triangles import area_vectors, cut
from narrows.results.families import as_asked, matches, solve_error
from narrows.results.store import Results
from narrows.results.two_states import is_beside_the_jump
from narrows.ships.identification import Loaded, Runs, Stern, identify
from narrows.study.axes import SELF_PROPELLED

MOST_DRIFT, MOST_HELM = 30, 25  # degrees: beyond them the cubics fail, and the rudder stalls
HEAVY_LOAD = 2  # the least thrust of a loaded case, over that of the self-propelled ship
DRAWS = 100
SECTIONS = 20  # of the rudder
MOTION = ["drift", "yaw_rate", "rudder_angle"]

Masses = dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Values by their dotted keys, and seeded draws of their errors, with a column for each."""

    values: pd.Series
    errors: dict[str, pd.DataFrame]
    """From the `scatter`, from the `iteration`, and from `all` of those and the panels."""
    knows_iteration: bool


def usable_cases(results: Results) -> pd.DataFrame:
    """Return the results that may go into a model: self-propelled, or towed straight ahead."""
    rows = as_asked(results.trusted)
    towed = (rows["rpm"] == 0) & (rows["drift"] == 0) & (rows["yaw_rate"] == 0)
    within = (rows["drift"].abs() <= MOST_DRIFT) & (rows["rudder_angle"].abs() <= MOST_HELM)
    within &= ~is_beside_the_jump(rows)
    return rows[(towed | (rows["rpm"] == SELF_PROPELLED)) & within & results.study.channel.open]


def once(rows: pd.DataFrame) -> pd.DataFrame:
    """Leave out the mirror image of a case that is there itself: it is no second observation."""
    solved = set(rows.loc[rows["mesh"] != "mirrored", [*MOTION, "rpm"]].itertuples(index=False))
    images = (-rows[MOTION]).assign(rpm=rows["rpm"]).itertuples(index=False)
    return rows[(rows["mesh"] != "mirrored") | np.array([each not in solved for each in images])]


def part(rows: pd.DataFrame, load: str, of: str) -> Floats:
    """Return a load on the `hull` or on the `rudder`."""
    return (rows[f"{load}_{of}_pressure"] + rows[f"{load}_{of}_friction"]).to_numpy(float)


def as_runs(rows: pd.DataFrame) -> Runs:
    beta, r, delta = rows[MOTION].to_numpy(float).T * np.c_[[math.pi / 180, 1, math.pi / 180]]
    X, Y, N, thrust, wake = rows[[*"XYN", "thrust", "wake_fraction"]].to_numpy(float).T
    normal = -part(rows, "X", "rudder") * np.sin(delta) - part(rows, "Y", "rudder") * np.cos(delta)
    propelled = (rows["rpm"] != 0).to_numpy()
    return Runs(beta, r, delta, propelled, X, Y, N, normal, np.nan_to_num(thrust), 1 - wake)


def loaded_case(results: Results, place: dict[str, Any], usual: Runs) -> Loaded | None:
    """Return the straight case with helm and the greatest thrust, if that is heavy enough."""
    rows = results.trusted[matches(results.trusted, place)]
    straight = (rows["drift"] == 0) & (rows["yaw_rate"] == 0)
    heavy = rows["thrust"] > HEAVY_LOAD * usual.thrust[usual.straight].max()
    rows = rows[straight & heavy & (rows["rudder_angle"].abs() <= MOST_HELM)]
    runs = as_runs(rows)
    steered = np.flatnonzero(runs.delta)
    if not len(steered):
        return None
    best = steered[runs.thrust[steered].argmax()]
    # A swirl gives the rudder a force even amidships.
    amidships = (runs.delta == 0) & (rows["rpm"] == rows["rpm"].iloc[best]).to_numpy()
    propeller = results.study.hulls[place["hull"]].propeller
    if propeller and propeller.K_Q and not amidships.any():
        return None
    normal = runs.normal[best] - (runs.normal[amidships].mean() if amidships.any() else 0)
    return Loaded(runs.delta[best], normal, runs.thrust[best], runs.inflow[best])


def blade(hull: Hull) -> dict[str, float]:
    """Return the rudder's `area`, `span`, `x_R` (its quarter chord) and Fujii's `f_alpha`."""
    assert hull.rudder is not None
    area = float(np.abs(area_vectors(hull.rudder.corners)[:, 1]).sum() / 2)
    span = float(np.ptp(hull.rudder.points[:, 2]))
    # The mean of the sections' quarter chords, by area, which also holds for a tapered blade.
    levels = hull.rudder.points[:, 2].min() + span * (np.arange(SECTIONS) + 0.5) / SECTIONS
    sections = [cut(hull.rudder.corners, 2, level)[..., 0] for level in levels]
    quarter_chords = [x.max() - np.ptp(x) / 4 for x in sections if x.size]
    chords = [np.ptp(x) for x in sections if x.size]
    x_R = float(np.average(quarter_chords, weights=chords)) / hull.lpp
    aspect = span**2 / area
    return {"area": area, "span": span, "x_R": x_R, "f_alpha": 6.13 * aspect / (aspect + 2.25)}


def stern_of(hull: Hull, propeller: PropellerSpec) -> Stern:
    rudder, side = blade(hull), hull.lpp * hull.draught
    return Stern(
        x_P=propeller.x / hull.lpp - 0.5,
        x_R=rudder["x_R"],
        lift=rudder["f_alpha"] * rudder["area"] / side,
        eta=min(propeller.diameter / rudder["span"], 1.0),
        disk=math.pi * propeller.diameter**2 / 4 / side,
        has_swirl=bool(propeller.K_Q),
    )


def stored_masses(results: Results, name: str, depth: float) -> Masses:
    """Return a hull's added masses. They take seconds, so the results folder keeps them."""
    hull, path = results.hulls[name], results.layout.added_masses
    key, stored = fingerprint(vars(hull.hydrostatics), depth, CELLS), read_json(path)
    if key not in stored:
        stored[key] = added_masses(hull.body, hull.lpp, hull.draught, depth)
        with suppress(OSError, InputError):
            write_json(path, stored)
    return dict(sorted(stored[key].items()))  # the draws must come in one order


def coefficients(
    rows: pd.DataFrame, stern: Stern, masses: Masses, loaded: Loaded | None
) -> Coefficients:
    """Analyse the cases as they are, and then many times with each kind of error drawn."""
    runs, noise = as_runs(rows), np.random.default_rng(0)
    X, Y, N = (solve_error(rows, load).to_numpy() for load in "XYN")
    # The rudder's force and the inflow have no histories of their own, so they take their shares.
    on_hull, on_rudder = (np.abs(part(rows, "Y", of)) for of in ("hull", "rudder"))
    rudder_share = on_rudder / (on_hull + on_rudder + 1e-12)
    # The force of an asymmetric stern flow is taken to act on the hull alone.
    normal = rudder_share * rows["Y_iterative"].to_numpy(float)
    errors = {"X": X, "Y": Y, "N": N, "normal": normal}
    errors["inflow"] = runs.inflow * X / np.maximum(runs.thrust, np.abs(runs.X))

    def draw(*, scatter: bool = False, iteration: bool = False, panels: bool = False) -> Any:
        changed = {
            name: getattr(runs, name) + noise.normal(0, iteration * np.nan_to_num(error))
            for name, error in errors.items()
        }
        added = {key: noise.normal(value, panels * error) for key, (value, error) in masses.items()}
        tests = replace(runs, **changed)
        found = identify(
            tests, stern, added["m_x"], added["m_y"], noise if scatter else None, loaded
        )
        return {f"added_mass.{key}": value for key, value in added.items()} | found

    values = pd.Series(draw())
    kinds = {"scatter": ["scatter"], "iteration": ["iteration"]}
    kinds["all"] = ["scatter", "iteration", "panels"]
    drawn = {
        kind: pd.DataFrame([draw(**dict.fromkeys(parts, True)) for _ in range(DRAWS)]) - values
        for kind, parts in kinds.items()
    }
    return Coefficients(values, drawn, bool(np.isfinite(X + Y + N).all()))


def covariances(errors: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Return each pair of columns once, as a ship file has them."""
    matrix, pairs = errors.cov(), {}  # type: ignore[var-annotated]
    for first, second in combinations(errors, 2):
        pairs.setdefault(first, {})[second] = float(matrix.loc[first, second])
    return pairs
