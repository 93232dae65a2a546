"""Everything that one case is made from, and its rendering into OpenFOAM's dictionaries."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from jinja2.sandbox import SandboxedEnvironment

from narrows.conventions import Floats, channel_to_ship, force_scale
from narrows.files import write_text
from narrows.foam.entries import with_entries
from narrows.foam.programs import CaseError
from narrows.foam.solution import Numerics
from narrows.hull.model import Hull
from narrows.hull.propeller import Propeller
from narrows.legacy.templates import mesh_along_ship
from narrows.mesh.core import COARSE_CELL, FINENESS, Core, added_layers, layer_growth, plan_core
from narrows.study.case import Case
from narrows.study.model import Study
from narrows.study.position import Position
from narrows.study.symmetry import is_alike_to_both_sides

CHANNEL_PATCHES = ("port", "starboard", "floor")
TURNING_ZONE = "water"
COMMON_FILES = ("system/controlDict", "system/fvSchemes", "system/fvSolution")
MESH_FILES = tuple(f"system/{name}MeshDict" for name in ("block", "snappyHex", "extrude", "mirror"))
RAS_MODELS = {"spalart-allmaras": "SpalartAllmaras", "k-omega-sst": "kOmegaSST"}
TURBULENCE_FIELDS = {"spalart-allmaras": ("nuTilda",), "k-omega-sst": ("k", "omega")}

MESH_ATTEMPTS = 3
# Plain SIMPLE needs about this many times the standard iterations.
SAFE_PATIENCE = 2
SHIP_EDDY_VISCOSITY = 2e-7  # over U Lpp: as little as the viscosity of a model's water
COARSE_TIME_STEP = 0.008  # over Lpp/U
_MAY_PROBE = ("system/controlDict", "system/functions")
# Appended to controlDict, so that they reach a user's own copy too.
_WHILE_MESHING = "\nwriteFormat binary;\nwriteCompression off;\n"
_WHILE_SOLVING = '\n#include "functions"\n#include "stageControls"\n'


@dataclass(frozen=True)
class Recipe:
    study: Study
    hull: Hull
    case: Case
    templates: dict[str, str]
    """Template text by its path in the case."""
    attempt: int = 0
    """After a poor mesh, the next has its cells shifted, and the last is made in channel axes."""
    calibrated_speed: float | None = None
    """The speed at the inlet, m/s, if the study gives `speed` at the ship's place."""

    @cached_property
    def position(self) -> Position:
        return Position(self.study.channel, self.hull, self.case)

    @property
    def propeller(self) -> Propeller | None:
        spec = self.study.hulls[self.case.hull].propeller
        return Propeller.on(self.hull, spec) if spec else None

    @property
    def along_ship(self) -> bool:
        """Whether the mesh is made along the ship's axes, and then turned to the drift angle."""
        return mesh_along_ship(self.templates) and self.attempt < MESH_ATTEMPTS - 1

    @cached_property
    def can_mirror(self) -> bool:
        """Whether exchanging port and starboard in the case does just that to its flow."""
        case = self.case
        return is_alike_to_both_sides(self.study, case.hull, case.rpm, self.position.section)

    @cached_property
    def is_symmetric(self) -> bool:
        return self.case == self.case.mirrored() and self.can_mirror

    @property
    def on_half_mesh(self) -> bool:
        """Whether the case is symmetric, and nothing in it needs the port side's own cells."""
        has_probes = not self.study.openfoam.keys().isdisjoint(_MAY_PROBE)
        is_steady = not self.study.solver.time_accurate  # shed vortices are not symmetric
        return self.is_symmetric and self.along_ship and is_steady and not has_probes

    @property
    def speed(self) -> float:
        return self.case.speed

    @property
    def inlet_speed(self) -> float:
        return self.calibrated_speed or self.speed

    @property
    def added_layers(self) -> int:
        """For the study's own speed, since all of its speeds share a mesh."""
        reynolds = self.study.speed * self.hull.lpp / self.study.water.nu
        return added_layers(reynolds) if self.study.mesh.layers else 0

    @property
    def layers(self) -> int:
        return self.study.mesh.layers + self.added_layers

    @property
    def parts(self) -> tuple[str, ...]:
        return ("hull",) if self.hull.rudder is None else ("hull", "rudder")

    @property
    def wall_patches(self) -> tuple[str, ...]:
        channel = self.position.channel
        solid = () if channel.walls == "slip" else ("floor",) if channel.open else CHANNEL_PATCHES
        return self.parts + solid

    @property
    def fields(self) -> tuple[str, ...]:
        return ("U", "p", "nut", *TURBULENCE_FIELDS[self.case.turbulence])

    @property
    def force_scale(self) -> float:
        """What divides the solver's forces, which are per unit density, into primed ones."""
        return force_scale(1.0, self.hull.lpp, self.hull.draught, self.speed)

    @property
    def max_iterations(self) -> int:
        return self.study.solver.iteration_limit(self.case.grid)

    @property
    def flow_files(self) -> list[str]:
        """The templates of a solve: ours, and whatever else the user's folder adds."""
        unused = {f"0/{name}" for names in TURBULENCE_FIELDS.values() for name in names}
        unused = unused - {f"0/{name}" for name in self.fields} | set(MESH_FILES)
        return [name for name in self.templates if "/" in name and name not in unused]

    @property
    def time_step(self) -> float:
        """Of a time-accurate solve, in seconds. It has three digits, for tidy names of folders."""
        step = COARSE_TIME_STEP * self.hull.lpp / self.speed / FINENESS[self.case.grid]
        return float(f"{step:.3g}")

    def relative(self, velocity: Floats, points: Floats) -> Floats:
        """Return the solver's velocities at these points as the ship sees them, in ship axes."""
        if not self.case.yaw_rate:
            return velocity
        turning = np.cross([0, 0, self.case.yaw_rate / self.hull.lpp], points)
        return velocity - self.speed * (channel_to_ship(np.eye(3)[0], self.case.drift) + turning)

    def core(self) -> Core:
        nudge = (self.attempt == 1) * 0.1 * COARSE_CELL * self.hull.lpp / FINENESS[self.case.grid]
        shift = self.study.mesh.shift + nudge
        return plan_core(self.position, self.propeller, shift, along_ship=self.along_ship)

    def texts(self, names: list[str] | tuple[str, ...], **changes: Any) -> dict[str, str]:
        """Render templates. `changes` replace the defaults of `variables`."""
        environment = SandboxedEnvironment(
            loader=jinja2.DictLoader(self.templates),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        variables = self.variables(changes.get("numerics", "standard")) | changes
        texts = {}
        for name in names:
            try:
                texts[name] = environment.get_template(name).render(variables)
            except (jinja2.TemplateError, ArithmeticError, TypeError, RecursionError) as error:
                line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
                raise CaseError(f"template {name}{line}: {error}") from None
        for name in texts.keys() & self.study.openfoam.keys():
            if texts[name].strip() and (variables["solving"] or name in MESH_FILES):
                texts[name] = with_entries(name, texts[name], self.study.openfoam[name])
        # A list of function objects alone would be read as entries that nothing asks for.
        if not re.search(r"\bfunctions\s*\{", texts.get("system/functions", "functions {")):
            texts["system/functions"] = f"functions\n{{\n{texts['system/functions']}\n}}\n"
        if "system/controlDict" in texts:
            texts["system/controlDict"] += (
                _WHILE_SOLVING if variables["solving"] else _WHILE_MESHING
            )
        return texts

    def render(self, folder: Path, names: list[str] | tuple[str, ...], **changes: Any) -> None:
        for name, text in self.texts(names, **changes).items():
            if text.strip():
                write_text(folder / name, text)

    def variables(self, numerics: Numerics) -> dict[str, Any]:
        """Return what templates may use. None of it is text that a user typed."""
        study, core = self.study, self.core()
        walls, case, lpp = self.position.channel.walls, self.case, self.hull.lpp
        rate = case.yaw_rate * self.speed / lpp
        safe = numerics == "safe"
        consistent = study.solver.algorithm == "simplec" and not safe
        return {
            "core": core,
            "half": core.half,
            "zones": core.zones,
            "band": band(core, "floor"),
            "parts": self.parts,
            "layers": self.layers,
            "layer_growth": layer_growth(case.grid, study.mesh.layers, self.added_layers),
            "walls": walls,
            "waterplane": "symmetry" if case.surface == "free" else "symmetryPlane",
            "wall_patch": "patch" if walls == "slip" else "wall",
            "wall_patches": self.wall_patches,
            "turn": _turn(rate, self.speed) if rate else None,
            "body_forces": {},
            "time_step": None,
            "averaging": False,
            "speed": self.inlet_speed,
            "ground_speed": self.position.speed_over_ground,
            "nu": study.water.nu,
            "ras_model": RAS_MODELS[self.case.turbulence],
            "inflow": _inflow(
                self.speed, study.water.nu, lpp, is_full_scale=bool(self.added_layers)
            ),
            "solving": True,
            "safe": safe,
            "consistent": consistent,
            "relaxation": _relaxation(consistent, numerics),
            "ranks": 1,
            "end_iteration": self.max_iterations,
            "end_time": self.max_iterations,
            "checkpoint_seconds": math.ceil(60 * study.solver.checkpoint_minutes),
        }


def band(core: Core, where: str) -> dict[str, Any]:
    """Return extrudeMesh's settings for the cells out to the `sides` or to the `floor`."""
    layers = core.side_layers if where == "sides" else core.floor_layers
    sides = ("starboard",) if core.half else ("port", "starboard")
    patches = sides if where == "sides" else ("floor",)
    return {"patches": patches, "layers": layers, "thickness": layers * core.cell}


def _turn(rate: float, speed: float) -> dict[str, Any]:
    outer, inner = ("port", "starboard") if rate > 0 else ("starboard", "port")
    return {"rate": rate, "radius": speed / rate, "inner": inner, "outer": outer}


def _relaxation(consistent: bool, numerics: Numerics) -> dict[str, float]:
    if numerics == "safe":
        return {"p": 0.2, "U": 0.6, "turbulence": 0.5}
    p, velocity = (1.0, 0.9) if consistent else (0.3, 0.7)
    return {"p": p, "U": velocity, "turbulence": velocity}


def _inflow(speed: float, nu: float, lpp: float, *, is_full_scale: bool) -> dict[str, float]:
    """Return a quiet stream whose boundary layers are turbulent from their start."""
    omega = 10 * speed / lpp  # Menter (1994), AIAA Journal 32(8)
    nu_tilda, nut = 3 * nu, 0.21 * nu  # the second follows from the first in Spalart-Allmaras
    if is_full_scale:
        # A ship's first iterations would be all but inviscid, and diverge in its thin layers.
        nu_tilda = nut = SHIP_EDDY_VISCOSITY * speed * lpp
    return {"nuTilda": nu_tilda, "nut": nut, "omega": omega, "k": nut * omega}
