# Statistics: from run files and series to HDF5. A run that is absent gives an empty result.

TABLE_RUNS = list(SETTINGS.runs.values())
REFERENCE_RUNS = list(SETTINGS.reference.values())
SEED_RUNS = [
    variant.simulation
    for study in SETTINGS.studies.values()
    for variant in study.variants
    if study.analysis == "seeds" and variant.simulation.group != "simulations"
]
STANDARD_RUN = of_row(TABLE_RUNS, "standard_run")
STANDARD_SEEDS = of_row(SEED_RUNS, "standard_run")
LONG_RUN = of_row(TABLE_RUNS, "long_run")

# Each series that gets the calibrated test and the fit, and the file that holds it.
SERIES = {
    "bleriot": f"{ANALYSIS}/observations.h5",
    "long_run": f"{ANALYSIS}/long_run.h5",
    **{name: f"{RESULTS}/series/{name}/data.h5" for name in config["series"]},
}


rule experiments:
    input:
        observations=rules.observations.output[0],
    output:
        f"{ANALYSIS}/experiments.h5",
    log:
        log_file("experiments"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("experiments.py"),
    script:
        "../scripts/experiments.py"


rule power:
    input:
        observations=rules.observations.output[0],
    output:
        f"{ANALYSIS}/power.h5",
    log:
        log_file("power"),
    priority: EARLY
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("power.py", without=DRAWING),
    script:
        "../scripts/power.py"


rule standard_run:
    input:
        runs=run_inputs(STANDARD_RUN),
        seeds=run_inputs(STANDARD_SEEDS),
    output:
        f"{ANALYSIS}/standard_run.h5",
    log:
        log_file("standard_run"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        runs=run_sources(STANDARD_RUN),
        seeds=run_sources(STANDARD_SEEDS),
        code=code_of("standard_run.py"),
    script:
        "../scripts/standard_run.py"


rule kicks:
    input:
        runs=run_inputs(TABLE_RUNS),
        seeds=run_inputs(SEED_RUNS),
        reference=run_inputs(REFERENCE_RUNS),
    output:
        kicks=f"{ANALYSIS}/kicks.h5",
        engines=f"{ANALYSIS}/engines.h5",
        csv=f"{RESULTS}/runs.csv",
    log:
        log_file("kicks"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        runs=run_sources(TABLE_RUNS),
        seeds=run_sources(SEED_RUNS),
        reference=run_sources(REFERENCE_RUNS),
        code=code_of("kicks.py"),
    script:
        "../scripts/kicks.py"


rule long_run:
    input:
        runs=run_inputs(LONG_RUN),
        observations=rules.observations.output[0],
    output:
        f"{ANALYSIS}/long_run.h5",
    log:
        log_file("long_run"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        runs=run_sources(LONG_RUN),
        code=code_of("long_run.py"),
    script:
        "../scripts/long_run.py"


rule original_set_up:
    input:
        runs=lambda wildcards: list(original_runs().values()),
        observations=rules.observations.output[0],
    output:
        f"{ANALYSIS}/original.h5",
    log:
        log_file("original_set_up"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        runs=lambda wildcards: [PLAN.source(*pair) for pair in original_runs().items()],
        code=code_of("original_set_up.py"),
    script:
        "../scripts/original_set_up.py"


rule fit_series:
    input:
        lambda wildcards: SERIES[wildcards.name],
    output:
        f"{RESULTS}/series/{{name}}/fit.h5",
    log:
        log_file("series_{name}_fit"),
    priority: EARLY
    conda:
        CONDA_ENV
    params:
        settings=lambda wildcards: {
            "seed": config["analysis"]["seed"],
            "usual_semimajor_axis_km": config["physics"]["semimajor_axis_km"],
            **config["series"].get(wildcards.name, {}),
        },
        code=code_of("fit_series.py"),
    script:
        "../scripts/fit_series.py"
