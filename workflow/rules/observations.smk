# Series files into HDF5: Blériot's longitudes, or their stand-in, and the user's own.

from propellers.series.sources import check_own_series, observations_file

ANALYSIS = f"{RESULTS}/analysis"
# An analysis that shares a module with its drawing does not depend on the style.
DRAWING = ["propellers.report.style", "propellers.report.placeholder"]

with refusals():
    OBSERVED_FILES = observations_file(config["observations"])
    check_own_series(config["series"])

if not OBSERVED_FILES and not SETTINGS.is_own_project:
    NOTES_OF_RULE["observations"] = (
        "Blériot's longitudes and epochs are a SYNTHETIC stand-in, so Figures 1 and 4 say nothing"
        f" about the real propeller. Put its measured longitudes in {config['observations']['file']}"
        " to change that."
    )


rule observations:
    input:
        OBSERVED_FILES,
    output:
        f"{ANALYSIS}/observations.h5",
    log:
        log_file("observations"),
    priority: EARLY
    conda:
        CONDA_ENV
    params:
        settings=config["observations"],
        seed=config["analysis"]["seed"],
        code=code_of("observations.py"),
    script:
        "../scripts/observations.py"


rule own_series:
    input:
        lambda wildcards: config["series"][wildcards.name]["file"],
    output:
        f"{RESULTS}/series/{{name}}/data.h5",
    log:
        log_file("series_{name}_data"),
    conda:
        CONDA_ENV
    params:
        layout=lambda wildcards: config["series"][wildcards.name].get("layout", {}),
        code=code_of("own_series.py"),
    script:
        "../scripts/own_series.py"
