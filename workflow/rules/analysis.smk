# Statistics: from run files and series to HDF5. A run that is absent gives an empty result.

STANDARD_RUN = [RUN_FILES[run] for run in RUN_FILES if run == config["analysis"]["standard_run"]]
LONG_RUN = [RUN_FILES[run] for run in RUN_FILES if run == config["analysis"]["long_run"]]

# The reference engine's runs take hours, so they are compared only if they are there already.
REFERENCE_FILES = stored_files(SETTINGS.reference.values()) | {
    each: run_file(each) for each in SETTINGS.reference.values() if is_current(each)
}
SEED_FILES = stored_files(
    variant.simulation
    for study in SETTINGS.studies.values()
    for variant in study.variants
    if study.analysis == "seeds" and variant.simulation.group != "simulations"
)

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
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("power.py", without=DRAWING),
    script:
        "../scripts/power.py"


rule standard_run:
    input:
        runs=STANDARD_RUN,
        seeds=list(SEED_FILES.values()),
    output:
        f"{ANALYSIS}/standard_run.h5",
    log:
        log_file("standard_run"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("standard_run.py"),
    script:
        "../scripts/standard_run.py"


rule kicks:
    input:
        runs=list(RUN_FILES.values()),
        seeds=list(SEED_FILES.values()),
        reference=list(REFERENCE_FILES.values()),
    output:
        kicks=f"{ANALYSIS}/kicks.h5",
        engines=f"{ANALYSIS}/engines.h5",
    log:
        log_file("kicks"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("kicks.py"),
    script:
        "../scripts/kicks.py"


rule long_run:
    input:
        runs=LONG_RUN,
        observations=rules.observations.output[0],
    output:
        f"{ANALYSIS}/long_run.h5",
    log:
        log_file("long_run"),
    conda:
        CONDA_ENV
    params:
        settings=config["analysis"],
        code=code_of("long_run.py"),
    script:
        "../scripts/long_run.py"


rule fit_series:
    input:
        lambda wildcards: SERIES[wildcards.name],
    output:
        f"{RESULTS}/series/{{name}}/fit.h5",
    log:
        log_file("series_{name}_fit"),
    conda:
        CONDA_ENV
    params:
        settings=lambda wildcards: {
            "seed": config["analysis"]["seed"],
            "semimajor_axis_km": config["physics"]["semimajor_axis_km"],
            **config["series"].get(wildcards.name, {}),
        },
        code=code_of("fit_series.py"),
    script:
        "../scripts/fit_series.py"
