# Table 1, the scorecard, and the pages of settings and run times for `snakemake --report`.


rule table1:
    input:
        kicks=rules.kicks.output.kicks,
        published=PUBLISHED,
    output:
        markdown=f"{RESULTS}/table1.md",
        latex=f"{RESULTS}/table1.tex",
        html=report(
            f"{RESULTS}/pages/table1.html",
            caption="../report/table1.rst",
            category=SIMULATED,
            labels={"Result": "Table 1"},
        ),
        run_times=report(
            f"{RESULTS}/pages/run_times.html",
            caption="../report/run_times.rst",
            category="5. How it was run",
            labels={"Result": "Run times"},
        ),
        settings=report(
            f"{RESULTS}/pages/settings.html",
            caption="../report/settings.rst",
            category="5. How it was run",
            labels={"Result": "Settings"},
        ),
    log:
        log_file("table1"),
    conda:
        CONDA_ENV
    params:
        # These two change no result, so a change to them must not rerun this rule.
        settings={key: config[key] for key in config if key not in ("execution", "figure_style")},
        code=code_of("table1.py"),
    script:
        "../scripts/table1.py"


rule scorecard:
    input:
        published=PUBLISHED,
        observations=rules.observations.output[0],
        experiments=rules.experiments.output[0],
        kicks=rules.kicks.output.kicks,
        engines=rules.kicks.output.engines,
        long_run=rules.long_run.output[0],
        long_run_fit=f"{RESULTS}/series/long_run/fit.h5",
        original=rules.original_set_up.output[0],
        studies=[f"{STUDIES}/{name}.h5" for name in SCORED_STUDIES],
    output:
        json=f"{RESULTS}/scorecard.json",
        markdown=f"{RESULTS}/scorecard.md",
        html=report(
            f"{RESULTS}/pages/scorecard.html",
            caption="../report/scorecard.rst",
            category="4. Scorecard",
            labels={"Result": "Scorecard"},
        ),
    log:
        log_file("scorecard"),
    conda:
        CONDA_ENV
    params:
        reference_runs=sorted(SETTINGS.reference),
        code=code_of("scorecard.py"),
    script:
        "../scripts/scorecard.py"


TARGETS.extend([*rules.table1.output, *rules.scorecard.output, rules.kicks.output.csv])
