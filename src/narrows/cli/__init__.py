"""The command line: one thin module for each command."""

import gc
import sys
from importlib import import_module
from typing import Annotated

import typer

from narrows import __version__
from narrows.errors import InputError

# Each module has `register(app)`, and imports the library inside its command, so --help is quick.
COMMANDS = [
    "init",
    "doctor",
    "plan",
    "run",
    "status",
    "report",
    "hull",
    "fit",
    "pmm",
    "stability",
    "envelope",
    "simulate",
    "trial",
    "steering",
    "roll_decay",
    "power",
]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"narrows {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Ship CFD in restricted water, and the tank tests that go with it.

    Exit status: 0 success, 1 some cases failed, 2 bad input or a missing program.
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_options)
    for name in COMMANDS:
        import_module(f"narrows.cli.{name}").register(app)
    return app


def main() -> None:
    gc.set_threshold(100_000)  # by default, collecting garbage is a seventh of a report's time
    try:
        build_app()(prog_name="narrows")
    except InputError as error:
        _refuse(str(error))
    except OSError as error:
        _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))


def _refuse(message: str) -> None:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)
