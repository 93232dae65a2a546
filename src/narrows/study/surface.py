"""Whether a study's water surface is free or rigid, where the study does not say."""

from narrows.hull.model import Hull
from narrows.legacy.templates import with_rigid_waterplane
from narrows.study.axes import WaterSurface
from narrows.study.model import Study

SHALLOW = 3  # draughts


def default_surface(
    study: Study, hulls: list[Hull], own_templates: dict[str, str], warnings: list[str]
) -> WaterSurface:
    """The study's channel must have its depth."""
    channel = study.channel
    is_shallow = (channel.depth or 0) < SHALLOW * max(hull.draught for hull in hulls)
    if not (study.is_passage or is_shallow or channel.section or any(channel.bank_slope or ())):
        return "rigid"
    sweeps = study.sweeps.values()
    if any(sweep.programme == "mmg" or any(sweep.yaw_rate or ()) for sweep in sweeps):
        cause = "the study has turning cases"
    elif names := with_rigid_waterplane(own_templates):
        cause = f"its template {names[0]} does not use `waterplane`"
    else:
        return "free"
    warnings.append(f"The surface is rigid, though this waterway needs a free one, since {cause}.")
    return "rigid"
