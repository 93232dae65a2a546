"""A warning about one case: a code with its values, which is a sentence only when it is shown."""

from dataclasses import dataclass, field

SENTENCES = {
    # The waterway
    "near_critical": "the speed is {share:.0%} of the critical speed, {critical:.3g} m/s; above "
    "{limit:.0%} a rigid surface cannot be trusted, and the stern may sink much more than computed",
    "very_shallow": "h/T is {ratio:.2f}, less than {limit}; the hull is held fixed, so the forces "
    "do not include the effect of squat on the under-keel clearance",
    "bank_repulsion": "a bank is {gap:.2f} Lpp away and the under-keel clearance is very small; a "
    "real bank may then repel the ship, which a rigid surface can miss",
    "near_critical_free": "the speed is {share:.0%} of the critical speed, {critical:.3g} m/s; "
    "above {limit:.0%} the waves that are filtered out matter, and the stern may sink much more "
    "than computed",
    "narrow_gap": "h/T is {ratio:.2f}, less than {limit}; a bank's side force is then a small "
    "difference of large pressures, and may be far from the real one",
    "supercritical_shore": "the flow over the shallows is supercritical, with a depth Froude "
    "number of up to {froude:.2f}; the real water has a breaking wave there",
    "reduced_sliding": "the mesh could follow the hull's shape at the waterline only in part",
    "aground": "the ship runs aground: squat leaves {clearance:.3g} m under the hull",
    # The mesh
    "layer_coverage": "layer coverage is {value:.0%}, below {limit:.0%}",
    "non_orthogonality": "non-orthogonality is {value:.1f}°, above {limit:.1f}°; check the "
    "forces on another grid",
    "skewness": "skewness is {value:.1f}, above {limit:.1f}",
    "gap_cells": "the number of cells across the gap is {value:.0f}, below {limit:.0f}",
    "yplus_mean": "mean y+ on the hull is {value:.0f}, above {limit:.0f}; the friction and the "
    "wake are uncertain",
    "yplus_walls": "mean y+ on the side walls is {value:.0f}, above {limit:.0f}",
    "own_mesh": "meshed separately, because in the deformed mesh {fault}",
    "other_mesh": "its mesh has {cells:,.0f} cells and the base flow's {base_cells:,.0f}, so the "
    "difference between their forces includes meshing noise; delete the sweep's cases to solve "
    "them all on one mesh",
    # The solve
    "safe_numerics": "solved again with safe numerics, whose numerical diffusion increases the "
    "side force; the first attempt failed: {cause}",
    "without_mpi": "solved without MPI, after: {cause}",
}


@dataclass(frozen=True)
class Caution:
    code: str
    values: dict[str, float | str] = field(default_factory=dict)

    @property
    def sentence(self) -> str:
        """A result that was stored with its own words has them as the value `text`."""
        return SENTENCES.get(self.code, "{text}").format(**self.values)
