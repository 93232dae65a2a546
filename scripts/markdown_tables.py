"""Tables for the manual, and the marked regions of a page that hold them."""

import re

from narrows.pages.page import cell


def table(headings, rows):
    return "\n".join([_line(headings), "|---" * len(headings) + "|", *map(_line, rows)])


def _line(cells):
    texts = (str(text).replace("|", r"\|") for text in cells)
    return f"| {' | '.join(texts)} |".replace("  ", " ")


def percent(share, digits=0):
    """Return a signed percentage without its sign of per cent, such as `−4`."""
    return cell(100 * share, f"+.{digits}f")


def errors(computed, measured, digits=0):
    """Return the errors of some values against their measurements, such as `−4, +9 %`."""
    pairs = zip(computed, measured, strict=True)
    return ", ".join(percent(value / truth - 1, digits) for value, truth in pairs) + " %"


def numbers(values, spec):
    return ", ".join(cell(value, spec) for value in values)


def provenance(forces):
    """Return a sentence that names the method and the solver behind these rows."""
    methods = ", ".join(f"`{name}`" for name in sorted(set(forces["method"].dropna())))
    releases = ", ".join(sorted(set(forces["openfoam"].dropna())))
    return f"Computed with the method {methods} and OpenFOAM {releases}."


def with_region(page, name, text):
    """Return the page with this text between `<!-- table: NAME -->` and `<!-- end of table -->`."""
    start, end = f"<!-- table: {name} -->", "<!-- end of table -->"
    region = re.compile(f"{re.escape(start)}(?:(?!<!--).)*{end}", re.DOTALL)
    changed, count = region.subn(lambda _: f"{start}\n\n{text}\n\n{end}", page)
    if count != 1:
        raise ValueError(f"there must be one region from {start} to {end}, and there are {count}")
    return changed
