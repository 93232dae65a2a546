"""A passage study's clearance as a budget, its bank forces, and the angles that balance them."""

from narrows import run_script

SECTION, ORDER = "Clearance and steering", 40
BUDGET = (
    "The clearance under the keel, in metres. The depth is the shoalest under the hull within "
    "{tolerance:g} m of its track. The squat is the increase of the greatest draught."
)
BUDGET_COLUMNS = {
    "shoalest_depth": ("Depth", ".2f"),
    "greatest_draught": ("Draught", ".2f"),
    "squat": ("Squat", ".2f"),
    "allowances": ("Allowances", ".2f"),
    "clearance": ("Net", ".2f"),
    "clearance_over_draught": ("Share of draught", ".1%"),
    "clearance_with_error": ("Net, with margin", ".2f"),
}
FORMULAS = (
    "The greatest sinkage on the track farthest from the banks, beside each published formula "
    "whose range holds this ship and waterway. The formulas are for the middle of a waterway."
)
FORMULA_COLUMNS = {
    "source": ("Formula", ""),
    "sinkage": ("Computed (m)", ".2f"),
    "formula": ("By the formula (m)", ".2f"),
    "difference": ("Difference", "+.0%"),
}
FORCES = (
    "The bank's side force and yaw moment with the rudder amidships, and the rudder and drift "
    "angles that hold the track. All are positive to starboard; a positive moment or angle turns "
    "the bow that way. With their margin, the angles are given without sign."
)
FORCE_COLUMNS = {
    "side_force": ("Side force (kN)", ",.0f"),
    "yaw_moment": ("Yaw moment (kNm)", ",.0f"),
    "rudder_needed": ("Rudder (°)", ".1f"),
    "rudder_with_error": ("With margin", ".1f"),
    "drift_needed": ("Drift (°)", ".2f"),
    "drift_with_error": ("With margin", ".2f"),
    "drawdown": ("Drawdown (m)", ".2f"),
}
CHECKS = (
    "The check of the balance. The point that needs the most rudder, up to 25°, was computed again "
    "with its rudder and drift. The last columns are the shares of the bank's force and moment "
    "that were left. The table above has that point's angles corrected by what was left."
)
CHECK_COLUMNS = {
    "rudder_angle": ("Rudder (°)", ".1f"),
    "drift": ("Drift (°)", ".2f"),
    "Y_left": ("Side force left", ".1%"),
    "N_left": ("Yaw moment left", ".1%"),
}


def build(report):
    points = report.numbers("passage-points")
    if points.empty:
        return
    analysis, place = report.results.study.analysis, place_columns(points)
    points = points.dropna(subset="squat")
    caption = BUDGET.format(tolerance=analysis.track_tolerance)
    if analysis.allowances:
        named = (f"{name} {length:g} m" for name, length in analysis.allowances.items())
        caption += f" The allowances are: {', '.join(named)}."
    yield report.table("passage-points", points, caption=caption, columns=place | BUDGET_COLUMNS)
    formulas = report.numbers("passage-formulas")
    yield report.table(
        "squat-formulas", formulas, caption=FORMULAS, columns=place | FORMULA_COLUMNS
    )
    yield report.table("", points, caption=FORCES, columns=place | FORCE_COLUMNS)
    checks = report.numbers("passage-checks")
    yield report.table("balance-checks", checks, caption=CHECKS, columns=place | CHECK_COLUMNS)


def place_columns(points):
    columns = {"setup": ("Set-up", "")} if points["setup"].any() else {}
    if points["water_level"].notna().all():
        columns["water_level"] = ("Tide (m)", "+g")
    else:
        columns["tide"] = ("Water", "")
    if points["bank"].nunique() > 1:
        columns["bank"] = ("Bank", "")
    return columns | {"distance_from_toe": ("From toe (m)", ".4g"), "knots": ("Speed (kn)", ".3g")}


if __name__ == "__main__":
    run_script(__file__)
