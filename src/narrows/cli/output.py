"""What every command shares: the form of its options, and printing JSON, tables and warnings."""

import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from narrows.files import to_json

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def option(text: str, metavar: str, *names: str, shown: bool = False) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, show_default=shown)


def print_json(value: Any) -> None:
    print(to_json(value))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Print ready-formatted cells, never wrapped or cut; markup in them stays text."""
    from rich.cells import cell_len

    lines = [list(header), *map(list, rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    if title:
        print(title)
    for line in lines:
        cells = (cell + " " * (w - cell_len(cell)) for cell, w in zip(line, widths, strict=True))
        print("  ".join(cells).rstrip())


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
