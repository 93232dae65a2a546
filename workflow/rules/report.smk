def report_inputs(wildcards):
    """Figures and tables have no fingerprint in their names, so a change is a new input."""
    wait_for_checks()
    changed = [] if WORK.jobs[REPORT].is_finished else [str(RUN / WORK_FILE)]
    return inputs_of(REPORT) + changed


def listed_files(wildcards):
    """Return what `snakemake --report` shows: the figures and tables of the last report."""
    manifest = stored.load(Path(WORK.jobs[REPORT].output), Manifest)
    if not (manifest and WORK.lists_files):
        return []
    categories = {"figures": "Figures", "tables": "Tables", "ships": "Ship files"}
    listed = []
    for name in manifest.sizes:
        category = categories.get(Path(name).parent.name, "Tables")
        if not name.endswith(".html"):
            listed.append(report(ancient(name), category=category))
    return listed


rule write_report:
    localrule: True
    input:
        report_inputs,
    output:
        "forces.csv",
        "report.html",
        WORK.jobs[REPORT].output,
    log:
        ".narrows/logs/write_report.log",
    shell:
        "{RUN_JOB} {REPORT} >{log} 2>&1"


rule draw_figure:
    localrule: True
    input:
        report_inputs,
    output:
        "figures/{name}",
    shell:
        "{RUN_JOB} {rule}/{wildcards.name:q}"
