"""Where the floor of a waterway meets its banks. Distances for a pilot count from there."""

from collections.abc import Iterable

from narrows.study.channel import Channel

# As shares of the depth on the centreline: the bed's own unevenness, and a rise that is a bank.
LEVEL, BANK = 0.025, 0.05


def toes(channel: Channel) -> tuple[float, float]:
    """Return the y of the port and the starboard toe, which are the same at every tide.

    Going out from the centreline, a toe is the last point at the floor's level before the bank.
    """
    assert channel.width is not None and channel.depth is not None
    section, centre = channel.section_at(channel.width, channel.depth), channel.centreline
    floor = float(section.depth_at(centre))

    def toe(outwards: Iterable[tuple[float, float]]) -> float:
        last_level = centre
        for y, depth in outwards:
            if depth < (1 - BANK) * floor:
                break
            if depth >= (1 - LEVEL) * floor:
                last_level = y
        return last_level

    to_port = [point for point in reversed(section.points) if point[0] < centre]
    to_starboard = [point for point in section.points if point[0] > centre]
    return toe(to_port), toe(to_starboard)


def from_nearer_toe(toes: tuple[float, float], offset: float) -> tuple[str, float]:
    """Return the nearer bank's side, and the distance to its toe: negative above the bank."""
    to_port, to_starboard = round(offset - toes[0], 6), round(toes[1] - offset, 6)
    return ("port", to_port) if to_port < to_starboard else ("starboard", to_starboard)
