"""What the ranks of a real mpirun are given."""

import os
import shutil

import pytest

from narrows.foam.install import OpenFoam
from narrows.foam.programs import Runner


@pytest.mark.skipif(not shutil.which("mpirun"), reason="needs mpirun")
def test_ranks_run_the_users_programs_and_libraries_before_the_systems(tmp_path):
    (tmp_path / "echo").write_text('#!/bin/sh\necho "mine, with $LD_LIBRARY_PATH"\n')
    (tmp_path / "echo").chmod(0o755)
    loaded = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(tmp_path)}
    log = Runner(OpenFoam(os.environ | loaded, "any")).run(tmp_path, "echo", ranks=2)
    assert log.read_text().count(f"mine, with {tmp_path}\n") == 2
