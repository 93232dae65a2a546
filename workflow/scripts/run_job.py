"""Make one mesh, or solve one case."""

import argparse
import gc
import sys
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("run", type=Path)
parser.add_argument("job")
parser.add_argument("--ranks", type=int, default=1)
parser.add_argument("--retries-left", type=int, default=0)
parser.add_argument("--cluster", action="store_true")
given = parser.parse_args()
retry = given.retries_left > 0

# Collecting garbage while the libraries load, and again at exit, is a fifth of Python's time.
gc.set_threshold(100_000)
from narrows.sweep.jobs import run_job  # noqa: E402

status = run_job(given.run, given.job, given.ranks, cluster=given.cluster, will_retry=retry)
gc.freeze()
sys.exit(status)
