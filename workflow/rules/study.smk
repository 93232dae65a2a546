# Opens the run that narrows has prepared in the results folder, or prepares one.
import shlex
import sys
from pathlib import Path

from narrows import stored
from narrows.files import bundled
from narrows.sweep import refusals
from narrows.sweep.checks import MOST_ROUNDS
from narrows.sweep.outputs import Manifest
from narrows.sweep.resources import JobResources
from narrows.sweep.work import REPORT, WORK_FILE, Work, layout_of

STANDALONE = "run" not in config
if STANDALONE:
    from narrows.sweep import standalone

    opened = standalone.open_study(workflow.configfiles, sys.argv[1:])
    config["run"] = opened.name

    workdir: layout_of(opened).root


RUN = Path(".narrows", config["run"])
WORK = Work.load(RUN)
RESOURCES = JobResources(WORK)
RUN_JOB = shlex.join([sys.executable, str(bundled("workflow/scripts/run_job.py")), str(RUN)])


wildcard_constraints:
    name="[^/]+",
    fingerprint="[0-9a-z-]+",


def inputs_of(key):
    """An output's name says whether it is current. File times, which a copy loses, play no part."""
    return [job.output if job.is_forced else ancient(job.output) for job in WORK.inputs(key)]


onstart:
    refusals.stop_on_refusal(logger, RUN)


onsuccess:
    if STANDALONE:
        standalone.exit_if_cases_failed(layout_of(RUN))
