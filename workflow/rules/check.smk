# The angles that check a passage's balance are known only once its other cases have results.


checkpoint choose_check:
    localrule: True
    input:
        lambda wildcards: inputs_of(f"choose_check/{wildcards.name}"),
    output:
        ".narrows/check-{name}.{choice}.json",
    log:
        ".narrows/logs/choose_check/{name}.{choice}.log",
    shell:
        "{RUN_JOB} {rule}/{wildcards.name} >{log} 2>&1"


def wait_for_checks():
    """Each choice adds its cases to the run's jobs, and perhaps another choice."""
    for number in range(1, MOST_ROUNDS + 1):
        job = WORK.jobs.get(f"choose_check/{number}")
        if job:
            checkpoints.choose_check.get(name=job.name, choice=Path(job.output).stem.split(".")[1])
            WORK.jobs.update(Work.load(RUN).jobs)
