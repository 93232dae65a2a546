"""Find the OpenFOAM that the user has.

narrows allows for these differences between the releases of openfoam.com:

- The header of force.dat and moment.dat has parentheses in v1912, and none in later releases.
- The templates set `writeFields` for yPlus and wallShearStress, since its default may change.
- From v2412, the wall distance is computed on all wall patches together.
- A case's path is taken from $PWD, which rests on the switch `cwd 1` in etc/controlDict.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from narrows.errors import InputError

PROGRAMS = (
    "blockMesh",
    "snappyHexMesh",
    "extrudeMesh",
    "mirrorMesh",
    "renumberMesh",
    "checkMesh",
    "simpleFoam",
    "pimpleFoam",
    "decomposePar",
    "reconstructPar",
)
OLDEST_RELEASE = 1912
HOW_TO_INSTALL = (
    "On Debian: apt-get install openfoam openmpi-bin. Elsewhere install an openfoam.com release "
    "(v1912 or later), then source its etc/bashrc or load its module."
)
# Where OpenFOAM's programs look for their own settings.
_FOLDER_VARIABLES = ("WM_PROJECT_DIR", "FOAM_ETC", "FOAM_CONFIG_ETC")
_MARKER = "\0narrows\0"
_PRINT_MARKER = r"printf '\0narrows\0'"
# Releases of Environment Modules before 4 say this, and still end with status 0.
_MODULE_ERROR = re.compile(r"(?m)^.*\bERROR:\d+: .*$")


@dataclass(frozen=True)
class OpenFoam:
    """An installation: the environment that its programs run in, and its release."""

    environment: dict[str, str]
    release: str

    def which(self, program: str) -> str | None:
        return shutil.which(program, path=self.environment.get("PATH", ""))


def find_openfoam(setup: Sequence[str] = ()) -> OpenFoam:
    """Return the OpenFOAM on the PATH, after the shell commands `setup` if there are any."""
    environment = _environment_after(setup) if setup else dict(os.environ)
    environment = {k: v for k, v in environment.items() if v or k not in _FOLDER_VARIABLES}
    # narrows reads each rank's own folder, which the other file handlers do not write.
    environment["FOAM_FILEHANDLER"] = "uncollated"
    environment.pop("FOAM_IORANKS", None)
    path, given = environment.get("PATH", ""), dict(environment)
    mesher = shutil.which("blockMesh", path=path)
    if not mesher:
        advice = _about_variables(given) or HOW_TO_INSTALL
        raise InputError(f"no OpenFOAM: blockMesh is not on the PATH. {advice}")
    packaged = Path(mesher).resolve().parents[1] / "share" / "openfoam"
    if "WM_PROJECT_DIR" not in environment and (packaged / "etc").is_dir():
        environment["WM_PROJECT_DIR"] = str(packaged)  # Debian's programs need it, and lack it
    done = subprocess.run(
        [mesher, "-help"],
        env=environment,
        cwd="/",
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode and (advice := _about_start(done.stderr, given)):
        raise InputError(f"{mesher} does not start: {_complaint(done.stderr)}. {advice}")
    release = parse_release(done.stdout + done.stderr, mesher)
    missing = [program for program in PROGRAMS if not shutil.which(program, path=path)]
    if missing:
        raise InputError(f"OpenFOAM {release} lacks {', '.join(missing)}. {HOW_TO_INSTALL}")
    return OpenFoam(environment, release)


def parse_release(help_text: str, program: str) -> str:
    """Return the openfoam.com release that a program's `-help` names, or refuse it."""
    if "openfoam.org" in help_text.lower():
        raise InputError(
            f"{program} is from openfoam.org, whose dictionaries differ and whose releases from 11 "
            f"on have no simpleFoam; narrows needs openfoam.com's. {HOW_TO_INSTALL}"
        )
    found = re.search(r"Using:.*\((\d{4})\)", help_text) or re.search(
        r"Using:\s*OpenFOAM-\S*?(\d{4})\b", help_text
    )
    if not found:
        last = (help_text.strip().splitlines() or ["nothing"])[-1]
        raise InputError(f"{program} -help names no OpenFOAM release: {last}. {HOW_TO_INSTALL}")
    release = int(found[1])
    if release < OLDEST_RELEASE:
        raise InputError(f"{program} is OpenFOAM v{release}, which is too old. {HOW_TO_INSTALL}")
    return f"v{release}"


def _about_start(complaint: str, environment: dict[str, str]) -> str:
    if re.search("shared libraries|symbol lookup error|version `.*' not found", complaint):
        return (
            "LD_LIBRARY_PATH lacks this OpenFOAM's libraries, or has those of another before them. "
            "Open a new shell, and load only the OpenFOAM that you want."
        )
    return _about_variables(environment)


def _about_variables(environment: dict[str, str]) -> str:
    """Name the variables that may be left over from another installation."""
    said = []
    for name in _FOLDER_VARIABLES:
        if folder := environment.get(name):
            settings = Path(folder, "etc" if name == "WM_PROJECT_DIR" else "", "controlDict")
            stale = "" if os.access(settings, os.R_OK) else ", where there is no OpenFOAM"
            said.append(f"{name} is set to {folder}{stale}. ")
    return "".join(said) and "".join(said) + (
        f"Unset {'it' if len(said) == 1 else 'them'}, or source the etc/bashrc of the OpenFOAM "
        "that you want."
    )


def _complaint(text: str) -> str:
    lines = [line.strip() for line in text.splitlines() if line.strip() and "FATAL" not in line]
    return " ".join(lines[:2])[:300] or "it printed nothing"


def _environment_after(setup: Sequence[str]) -> dict[str, str]:
    # In a shell of their own, so that the libraries they load cannot upset this Python.
    commands = _whole_commands(setup)
    # Not `set -e`, under which OpenFOAM's own bashrc fails. The trap is for `first; second`.
    script = ["""trap '[ -n "${BASH_SOURCE[0]-}" ] || exit' ERR"""]
    for command in commands:
        script += [f"{_PRINT_MARKER} >&2", command, "(exit $?) || exit"]
    script.append(f"{_PRINT_MARKER}; env -0")
    done = subprocess.run(
        ["bash", "-lc", "\n".join(script)], capture_output=True, stdin=subprocess.DEVNULL
    )
    _, found, listing = os.fsdecode(done.stdout).partition(_MARKER)
    of_login, *said = os.fsdecode(done.stderr).split(_MARKER)
    for command, words in zip(commands, said, strict=False):
        if error := _MODULE_ERROR.search(words):
            raise InputError(f"cluster.setup failed at `{command}`: {error[0]}")
    if done.returncode or not found:
        place = f" at `{commands[len(said) - 1]}`" if said else ""
        cause = (said[-1] if said else of_login).strip() or f"exit status {done.returncode}"
        raise InputError(f"cluster.setup failed{place}: {cause[-1000:]}")
    return dict(entry.split("=", 1) for entry in listing.split("\0") if "=" in entry)


def _whole_commands(setup: Sequence[str]) -> list[str]:
    """Split the lines into commands, each of which may be an `if` or a loop of several lines."""
    commands: list[str] = []
    command = ""
    for line in "\n".join(setup).splitlines():
        command += line
        checked = subprocess.run(["bash", "-nc", command], capture_output=True, text=True)
        if checked.stderr or line.endswith("\\"):
            command += "\n"
        else:
            commands, command = [*commands, command], ""
    if command:
        raise InputError(f"cluster.setup: `{command.strip()}` is not a whole shell command")
    return commands
