"""The KVLCC2's manoeuvring model from the virtual tank, against captive and free-running tests."""

import math

from markdown_tables import errors, numbers, provenance, table

import narrows
from narrows.manoeuvring.stability import judge_stability
from narrows.pages.page import cell
from narrows.results.manoeuvres import levers, sailed
from narrows.results.ships import fitted_ships
from narrows.ships.files import BUILTIN, load_ship

LINEAR = ("Yv", "Nv", "Yr", "Nr")
# Hyundai Maritime Research Institute, for the SIMMAN workshop: Y' and N' by rudder angle.
HMRI_RUDDER = {10: (-0.0085, 0.0050), 20: (-0.0175, 0.0101)}
# MARIN's free-running tests. The advance and the tactical diameter are the means of both sides.
MARIN_TURN = {"advance": 3.18, "tactical diameter": 3.21}
MARIN_STEADY_DIAMETER, MARIN_SPEED_LOSS = 2.60, 0.63
MARIN_OVERSHOOTS = {
    "10°/10° first overshoot": 9.5,
    "10°/10° second overshoot": 15.0,
    "20°/20° first overshoot": 13.7,
}


def virtual_tank(results):
    ships, reasons = fitted_ships(results)
    if not ships:
        raise ValueError(" ".join(reasons) or "the study gives no manoeuvring model")
    published = load_ship(BUILTIN / "kvlcc2-l7.yaml")
    lines = [
        *_hull(ships[0].ship, published),
        *_rudder(results),
        *_stern(ships[0].ship, published),
        *_levers(results, published),
        *_manoeuvres(results, ships[0].name),
    ]
    return f"{table(['', 'against', 'measured', 'CFD'], lines)}\n\n{provenance(results.forces)}"


def _hull_forces(ship, drift, r):
    terms, v = ship.hull.derivatives, -math.sin(math.radians(drift))
    products = {"v": v, "r": r, "vvv": v**3, "vvr": v * v * r, "vrr": v * r * r, "rrr": r**3}
    return [sum(terms[load + name] * value for name, value in products.items()) for load in "YN"]


def _hull(ship, published):
    ours, theirs = ([each.hull.derivatives[name] for name in LINEAR] for each in (ship, published))
    subject = "Y'_v, N'_v, Y'_r, N'_r of the hull"
    yield subject, "Y & Y", numbers(theirs, ".3f"), errors(ours, theirs)
    ours, theirs = (_hull_forces(each, drift=22, r=0.8) for each in (ship, published))
    subject = "its Y', N' at 22° of drift and r' = 0.8"
    yield subject, "Y & Y's polynomial", numbers(theirs, ".3f"), errors(ours, theirs)


def _rudder(results):
    rows = results.trusted.query("self_propelled and drift == 0 and yaw_rate == 0")
    forces = rows.set_index("rudder_angle")[["Y", "N"]].reindex([0, *HMRI_RUDDER])
    for angle, measured in HMRI_RUDDER.items():
        found = errors(forces.loc[angle] - forces.loc[0], measured)
        yield f"Y', N' of {angle}° of rudder", "HMRI", numbers(measured, ".4f"), found


def _stern(ship, published):
    theirs, ours = ([each.propeller.w_P0, each.propeller.t_P] for each in (published, ship))
    yield "wake fraction, thrust deduction", "Y & Y", numbers(theirs, ".2f"), numbers(ours, ".2f")


def _levers(results, published):
    bare = judge_stability(published, "kvlcc2-l7")
    subjects = {
        "bare hull": ("the hull's sway lever and yaw lever", bare),
        "with rudder": ("the same with the rudder", bare["with_rudder"]),
    }
    for _, ours in levers(results).iterrows():
        subject, theirs = subjects[ours["fitted"]]
        computed, measured = ([each["sway_lever"], each["yaw_lever"]] for each in (ours, theirs))
        index = f"{cell(ours['index'], '.2f')} ± {ours['index_band']:.2f}"
        tested = f"{numbers(measured, '.3f')}: C = {cell(theirs['index'], '.2f')}"
        yield subject, "Y & Y", tested, f"{errors(computed, measured)}: C = {index}"


def _manoeuvres(results, name):
    criteria = sailed(results)[0].set_index("criterion")
    for subject, measured in MARIN_TURN.items():
        value, band = criteria.loc[subject, ["value", "band"]]
        found = f"{value:.2f} ± {band:.2f}: **{errors([value], [measured])}**"
        yield f"{subject} at 35°", "MARIN, mean of both sides", f"{measured} Lpp", found
    turn = narrows.simulate_turning(results.layout.ships / f"{name}.yaml", rudder=35)
    tested = f"{MARIN_STEADY_DIAMETER:.2f} Lpp, {100 * MARIN_SPEED_LOSS:.0f} %"
    found = f"{turn.steady_diameter:.2f} Lpp, {100 * turn.speed_loss:.0f} %"
    yield "steady diameter, speed loss", "MARIN, to starboard", tested, found
    for subject, measured in MARIN_OVERSHOOTS.items():
        value, band = criteria.loc[subject, ["value", "band"]]
        yield subject, "MARIN", f"{measured}°", f"{value:.1f} ± {band:.1f}°"
