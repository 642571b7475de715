# One named rule for each simulation: run_01 … run_17, and reference_run_12 and the like.

from itertools import filterfalse

from propellers.pipeline.catalogue import job_arguments

# Checkpoints are not declared as outputs, since Snakemake would delete them before a retry.
for simulation in filterfalse(RUNS.is_stored, SETTINGS.simulations):

    rule:
        name:
            simulation.name
        output:
            run=update(RUNS.run_file(simulation)),  # a longer run goes on from this file
        log:
            log_file(simulation.name),
        benchmark:
            f"{RESULTS}/benchmarks/{simulation.name}.tsv"
        priority: RESOURCES.priority(simulation)
        conda:
            CONDA_ENV
        threads: lambda wildcards, each=simulation: RESOURCES.threads(each, local_cores())
        resources:
            mem_mb=lambda wildcards, each=simulation: RESOURCES.memory_mb(each),
            runtime=lambda wildcards, threads, attempt, each=simulation: RESOURCES.minutes(
                each, threads, attempt
            ),
        params:
            arguments=lambda wildcards, each=simulation: job_arguments(each),
            checkpoint_seconds=config["execution"]["checkpoint_seconds"],
        shell:
            'exec "$PROPELLERS_PYTHON" -m propellers.cli job {output.run:q} {params.arguments:q}'
            " --threads {threads} --checkpoint-seconds {params.checkpoint_seconds}"
            " 2> {log:q}"


# Under `use_stored_runs`, a run that data/stored/ holds is copied from there.
for simulation in filter(RUNS.is_stored, SETTINGS.simulations):

    rule:
        name:
            simulation.name
        input:
            ancient(refusals()(lambda wildcards, each=simulation: RUNS.store.checked_path(each))),
        output:
            run=RUNS.run_file(simulation),
        log:
            log_file(simulation.name),
        localrule: True
        conda:
            CONDA_ENV
        shell:
            "cat {input:q} > {output.run:q} 2> {log:q}"  # cp would keep a read-only mode


# A reference run that cannot be made says why, but only when it is asked for.
for reference_name in SETTINGS.reference_problems:

    rule:
        name:
            reference_name
        input:
            refusals()(lambda wildcards: RUNS.reference_files()),


rule simulations:
    """Every row of the table."""
    input:
        [RUNS.run_file(each) for each in SETTINGS.runs.values()],


rule reference:
    """A few rows again on REBOUND's own integrator."""
    input:
        refusals()(lambda wildcards: RUNS.reference_files()),
