"""A narrows study: hull surfaces, meshes, cases and the report.

`narrows run STUDY` starts this, and so does `snakemake --configfile STUDY --cores 2`.
"""

include: "workflow/rules/study.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/check.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    localrule: True
    input:
        rules.write_report.output,
        listed_files,
