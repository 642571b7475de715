# One named rule for each simulation: run_01 … run_17, and reference_run_12 and the like.
# A run depends on its parameters and on the contents of the simulation code, never on a date.
# Its checkpoints are undeclared, since Snakemake deletes declared files before a retry.
for simulation in SIMULATIONS.values():

    rule:
        name:
            simulation.name
        input:
            rerun_trigger(simulation),
        output:
            run=run_file(simulation),
        log:
            log_file(simulation.name),
        benchmark:
            f"{RESULTS}/benchmarks/{simulation.name}.tsv"
        priority: math.ceil(cost.wall_seconds(simulation.parameters))
        conda:
            CONDA_ENV
        threads: lambda wildcards, each=simulation: job_threads(each)
        resources:
            mem_mb=job_memory_mb(simulation),
            runtime=lambda wildcards, threads, attempt, each=simulation: job_minutes(
                each, threads, attempt
            ),
            # Not in params, where a change would rerun the simulation.
            checkpoint_seconds=str(config["execution"]["checkpoint_seconds"]),
        params:
            arguments=lambda wildcards, each=simulation: job_arguments(each),
            version=job_version(simulation),
        shell:
            'exec "$PROPELLERS_PYTHON" -m propellers.cli job {output.run:q} {params.arguments:q}'
            " --threads {threads} --checkpoint-seconds {resources.checkpoint_seconds}"
            " 2> {log:q}"


rule simulations:
    """Every row of the table."""
    input:
        RUN_FILES.values(),


rule reference:
    """A few rows again on REBOUND's own integrator. Not part of `all`."""
    input:
        [run_file(each) for each in SETTINGS.reference.values()],


TARGETS.extend(RUN_FILES.values())
