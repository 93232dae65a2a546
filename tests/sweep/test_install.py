"""The package as users install it, away from the checkout."""

import json
import os
import shutil
import site
import subprocess
import sys
from pathlib import Path

import pytest
from studies import QUICK, forces, write_study

CHECKOUT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def install(source, folder):
    """Install into a new environment that borrows this one's libraries, but not its narrows."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder / "dist", source], check=True)
    wheel, python = next(folder.glob("dist/*.whl")), folder / "bin/python"
    subprocess.run([*PIP, "--python", python, "install", *OFFLINE, wheel], check=True)
    packages = next(folder.glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(site.getsitepackages()[0])
    return folder / "bin/narrows", packages / "narrows"


def listing(package):
    return {p.relative_to(package) for p in package.rglob("*") if "__pycache__" not in p.parts}


@pytest.mark.openfoam
def test_init_and_run_from_a_wheel_and_the_same_files_from_git(tmp_path):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("not a git checkout")
    # A repository of the files as they are now, committed or not.
    names = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=CHECKOUT)
    copy = tmp_path / "copy"
    for name in filter(lambda name: (CHECKOUT / name).is_file(), names.decode().splitlines()):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(CHECKOUT / name, copy / name)
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        subprocess.run([*git, *arguments], check=True)
    command, from_wheel = install(CHECKOUT, tmp_path / "wheel env")
    _, from_git = install(f"git+{copy.as_uri()}", tmp_path / "git-env")
    assert listing(from_git) == listing(from_wheel)

    work = tmp_path / "work"
    work.mkdir()
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    for arguments in (["init"], ["run", "study.yaml"]):
        subprocess.run([command, *arguments], cwd=work, env=environment, check=True)
    assert set(forces(work / "results/study")["status"]) == {"converged"}
    assert (work / "results/study/report.html").is_file()


@pytest.mark.openfoam
def test_plain_snakemake_with_sst_and_a_sloping_floor(tmp_path):
    keys = QUICK | {"solver": QUICK["solver"] | {"turbulence": "k-omega-sst"}}
    study = write_study(tmp_path, channel={"width": 2, "depth": 1, "floor_slope": 0.005}, **keys)
    command = [sys.executable, "-m", "snakemake", "-s", CHECKOUT / "Snakefile", "--cores", "1"]
    command += ["--configfile", study]
    subprocess.run([*command, "--dry-run"], cwd=tmp_path, check=True)
    assert not (tmp_path / "results").exists()
    subprocess.run(command, cwd=tmp_path, check=True)
    row = forces(tmp_path / "results/study").iloc[0]
    assert (row["status"], row["turbulence"]) == ("converged", "k-omega-sst")
    log = (tmp_path / "results/study/cases" / row["case"] / "log.simpleFoam").read_text()
    assert "Solving for omega" in log


@pytest.mark.openfoam
def test_doctor_tries_the_solver(narrows):
    said = json.loads(narrows("doctor", "--json").stdout)
    works = {check["name"] for check in said["checks"] if check["ok"]}
    assert said["ready"]
    assert {"OpenFOAM", "solver and forces", "MPI", "pyvista"} <= works


@pytest.mark.openfoam
def test_doctor_says_how_to_mend_a_build_that_misses_its_mpi_library(tmp_path, narrows):
    # The words and the folders are those of conda-forge's v2412.
    said = "--> FOAM FATAL ERROR: (openfoam-2412)\nThe dummy Pstream library cannot be used"
    (tmp_path / "mpirun").write_text(f"#!/bin/sh\necho '{said}'; exit 1\n")
    (tmp_path / "mpirun").chmod(0o755)
    for kind in ("dummy", "mpich-3.3"):
        (tmp_path / kind).mkdir()
        (tmp_path / kind / "libPstream.so").touch()
    build = {"FOAM_LIBBIN": str(tmp_path), "FOAM_MPI": "sys-mpich"}
    environment = os.environ | build | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    checks = json.loads(narrows("doctor", "--json", env=environment).stdout)["checks"]
    (mpi,) = (check for check in checks if check["name"] == "MPI")
    assert mpi["detail"].endswith(f"ln -s {tmp_path}/mpich-3.3 {tmp_path}/sys-mpich")


def test_no_openfoam_is_refused_before_anything_is_written(tmp_path, narrows):
    bare = {"cwd": tmp_path, "env": {"PATH": "", "HOME": str(tmp_path)}, "status": 2}
    assert "no OpenFOAM" in narrows("run", write_study(tmp_path, **QUICK), **bare).stderr
    assert not (tmp_path / "results").exists()
    assert "no OpenFOAM" in narrows("doctor", **bare).stdout
