"""The columns of `forces.csv`, in order, with their meanings."""

from narrows.study.axes import AXES

TRUSTED = ("converged", "oscillating")

COLUMNS = {
    "case": "the folder under `cases/`",
    "hull": "the hull's name in the study",
    "grid": "`draft`, `coarse`, `medium`, `fine` or `paper`",
    "drift": "degrees",
    "width": "m",
    "depth": "m, at midship",
    "offset": "m, to starboard",
    "X": "X', in ship axes; the mean, for an oscillating case",
    "Y": "Y', likewise",
    "N": "N' about midship, likewise",
    "clearance_bow": "gap from the fore body to the nearer wall, over Lpp; none in open water",
    "clearance_stern": "the same for the after body",
    "cells": "cells in the mesh",
    "iterations": "solver iterations",
    "status": "`converged`, `oscillating`, `unconverged`, `failed`, or `pending` if not yet run",
    "reason": "why a case failed or did not converge",
    "turbulence": "the turbulence model",
    "stand_in": "true where the hull is a stand-in for lines that we do not have",
    **{
        f"{load}_{part}_{kind}": f"{kind} part of {load}' on the {part}"
        for load in "XYN"
        for part in ("hull", "rudder")
        for kind in ("pressure", "friction")
    },
    **{f"{load}_amplitude": f"the amplitude of {load}' in an oscillating case" for load in "XYN"},
    **{
        f"{load}_iterative": f"estimated iteration error of {load}'; at least its amplitude"
        for load in "XYN"
    },
    "force_check": "largest relative difference between the saved flow's loads and the solver's",
    "mesh": "`base`, `moved`, `own` (meshed by itself) or `mirrored` (from a solved case)",
    "start": "`cold` from uniform flow, or `warm` from another case's",
    "numerics": "`standard`, or `safe` where a first try diverged; old results may have `damped`",
    "layer_coverage": "share of the prism layers asked for that hull and rudder got",
    "non_orthogonality": "the mesh's worst face, degrees",
    "skewness": "the mesh's worst face",
    "gap_cells": "cells across the narrowest gap between the hull and a side wall",
    "yplus_mean": "mean y+ on the hull, by area",
    "yplus_max": "largest y+ on the hull",
    "yplus_walls": "mean y+ on the side walls",
    "ranks": "MPI ranks",
    "seconds": "wall time of the case, without its base mesh",
    "openfoam": "the OpenFOAM release that solved it",
    "warnings": "what to be careful of, separated by ` | `",
}
# New columns come last, so that the others keep their places.
COLUMNS |= {name: AXES[name].heading for name in ("speed", "yaw_rate", "rudder_angle", "rpm")}
COLUMNS |= {
    "method": "the meshing and numerical method that gave the result, such as `narrows-3`",
    "cell_size": "the size of the cells on the hull, over Lpp; it gives a grid study its ratios",
}
COLUMNS |= {
    "rpm": "the propeller's revolutions a minute; for `self-propelled`, the rate that was found",
    "thrust": "the propeller's thrust, primed like X', of which it is a part",
    "wake_fraction": "1 − the propeller's effective inflow over the ship's speed ahead",
}
COLUMNS |= {
    "sinkage_fore": "how far the ship sinks at the fore perpendicular, m, downwards",
    "sinkage_aft": "the same at the aft perpendicular",
    "keel_clearance": "the least height of the hull above the bed after squat, m",
    "sinkage_rigid": "under a rigid surface: the sinkage at midship before its correction, m",
}
COLUMNS["from_centre"] = "the offset less the centreline's (a section's `centre`), over Lpp"
COLUMNS |= {
    "water_level": "m above the datum; none if the channel has no datum",
    "speed_over_ground": "m/s",
    "self_propelled": "true where `rpm` is the rate that balances the resistance going straight",
    "surface": "`free` or `rigid`",
    "walls": "`no-slip`, `moving` or `slip`",
    "templates": "`narrows`, or the templates that the study replaces with its own",
    "settings": "the entries that the study's key `openfoam` sets",
    "force_X": "X, N",
    "force_Y": "Y, N",
    "moment_N": "the yaw moment about midship, N m",
    "flow_asymmetry": "the size of the Y' that either of two stable stern flows adds",
}
COLUMNS |= {
    "drawdown_port": "the greatest fall of the water along the port bank, m; none in open water",
    "drawdown_starboard": "the same along the starboard bank",
    "return_current_port": "the water's speed astern at that fall on the port bank, m/s",
    "return_current_starboard": "the same on the starboard bank",
}
COLUMNS |= {
    "open_water": "true for `channel: open` and for the width `open`; `width` is then the domain's",
    "inlet_speed": "with `speed_at: ship`: the speed that the inlet was given, m/s",
}
COLUMNS["balance_check"] = "for a case that checks a passage's balance: its round, from 1 to 3"
COLUMNS |= {name: axis.heading for name, axis in AXES.items() if name not in COLUMNS}
