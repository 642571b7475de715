# One named rule for each simulation: run_01 … run_17, and reference_run_12 and the like.
# A run is made again only if its file does not hold it, never because of a date.

from itertools import filterfalse

from propellers.pipeline.copying import copy_stored_run

for simulation in filter(PLAN.is_stored, SETTINGS.simulations):

    rule:
        name:
            simulation.name
        input:
            run_check(simulation),
        output:
            run=run_file(simulation),
        log:
            log_file(simulation.name),
        priority: RESOURCES.priority(simulation)
        params:
            stored=PLAN.store.find(simulation),
        run:
            copy_stored_run(PLAN.store, params.stored, Path(output.run), Path(log[0]))


# A run's checkpoints are undeclared, since Snakemake deletes declared files before a retry.
for simulation in filterfalse(PLAN.is_stored, SETTINGS.simulations):

    rule:
        name:
            simulation.name
        input:
            run_check(simulation),
        output:
            run=run_file(simulation),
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
            arguments=lambda wildcards, each=simulation: PLAN.job_arguments(each),
            checkpoint_seconds=config["execution"]["checkpoint_seconds"],
        shell:
            'exec "$PROPELLERS_PYTHON" -m propellers.cli job {output.run:q} {params.arguments:q}'
            " --threads {threads} --checkpoint-seconds {params.checkpoint_seconds}"
            " 2> {log:q}"


# A reference run that cannot be made says why, but only when it is asked for.
for reference_name in SETTINGS.reference_problems:

    rule:
        name:
            reference_name
        input:
            lambda wildcards: reference_files(),


rule simulations:
    """Every row of the table."""
    input:
        [run_file(each) for each in SETTINGS.runs.values()],


rule reference:
    """A few rows again on REBOUND's own integrator."""
    input:
        lambda wildcards: reference_files(),


TARGETS.extend(run_file(each) for each in PLAN.in_all)
