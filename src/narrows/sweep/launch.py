"""Start Snakemake on a run's jobs. Nothing else in the library knows of it."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from narrows.errors import InputError
from narrows.files import bundled
from narrows.foam.programs import end_with_parent

_ONLY_LOOKING = ("-n", "--dry-run", "--dryrun", "--dag", "--rulegraph", "--filegraph", "--summary")


def only_looks(arguments: Sequence[str]) -> bool:
    """Say whether these Snakemake arguments ask to see the jobs instead of running them."""
    short = (a for a in arguments if a[:1] == "-" and set(a[1:]) <= set("npqrk"))
    return any(a in _ONLY_LOOKING for a in arguments) or any("n" in a for a in short)


def profile_folder(profile: str) -> Path:
    ours = bundled("workflow") / "profiles" / profile
    if profile in ("default", "slurm"):
        return ours
    if not Path(profile).is_dir():
        raise InputError(f"--profile {profile}: not `slurm`, and not a Snakemake profile's folder")
    return Path(profile).absolute()


def command(root: Path, run: str, cores: int, profile: str, extra: Sequence[str]) -> list[str]:
    # Large meshes then wait for each other, instead of being killed together.
    megabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 10**6
    here = ("--cores", str(cores), "--resources", f"mem_mb={megabytes}")
    return [
        *(sys.executable, "-m", "snakemake"),
        *("--snakefile", str(bundled("Snakefile")), "--directory", str(root)),
        *("--config", f"run={run}", f"cluster={profile != 'default'}"),
        *("--profile", str(profile_folder(profile)), "--workflow-profile", "none"),
        *(here if profile == "default" else ("--local-cores", "1")),
        "--nolock",  # the results folder has a lock that clears itself
        *extra,
    ]


def launch(arguments: list[str], log: Path, tick: Callable[[], None]) -> int:
    """Run Snakemake to its end, calling `tick` meanwhile. An interrupt stops all its jobs."""
    environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
    with log.open("wb") as output:
        process = subprocess.Popen(
            arguments,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            preexec_fn=lambda: end_with_parent(signal.SIGKILL),
        )
    try:
        while process.poll() is None:
            tick()
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
    finally:
        _stop_group(process)
    return process.returncode


def _stop_group(process: subprocess.Popen[bytes]) -> None:
    # SIGINT first, on which Snakemake cancels what it has submitted to a cluster.
    with suppress(ProcessLookupError, PermissionError):
        try:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGINT)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(30)
                time.sleep(0.2)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()
