# The figures, Table 1 and the scorecard. They only show what the analyses have found.

from propellers.studies import SCORED_KINDS

SCORED_STUDIES = SETTINGS.first_studies(SCORED_KINDS)

OBSERVED, SIMULATED, OWN = "1. The test", "2. The simulations", "3. Series fitted"

# Each entry becomes a rule of its name. It gives the file in analysis/ that the figure shows, the
# function in propellers.paper that draws it, and its group and label in the report.
FIGURES = {
    "fig1_bleriot": (
        "observations",
        "figures.longitudes:observed_longitudes",
        OBSERVED,
        "Figure 1: longitudes",
    ),
    "fig2_gaussian_walk": (
        "experiments",
        "figures.walks:gaussian_walk",
        OBSERVED,
        "Figure 2: Gaussian walk",
    ),
    "fig3_levy_flight": (
        "experiments",
        "figures.walks:levy_flight",
        OBSERVED,
        "Figure 3: Lévy flight",
    ),
    "fig4_bleriot_test": (
        "observations",
        "figures.longitudes:observed_test",
        OBSERVED,
        "Figure 4: longitudes tested",
    ),
    "fig5_kicks": ("standard_run", "figures.kicks:distribution", SIMULATED, "Figure 5: kicks"),
    "fig6_long_run": ("long_run", "figures.long_run:long_run", SIMULATED, "Figure 6: the long run"),
    "fig7_trends": ("kicks", "figures.trends:trends", SIMULATED, "Figure 7: trends"),
    "test_power": ("power", "figures.power:draw_power", OBSERVED, "Power of the tests"),
}
WITH_BOTH_SET_UPS = ("fig5_kicks", "fig7_trends")


for figure_name, (record, drawing, category, label) in FIGURES.items():

    rule:
        name:
            figure_name
        input:
            record=f"{ANALYSIS}/{record}.h5",
            published=PUBLISHED,
            original=rules.original_set_up.output if figure_name in WITH_BOTH_SET_UPS else [],
        output:
            pdf=f"{RESULTS}/figures/{figure_name}.pdf",
            png=report(
                f"{RESULTS}/figures/{figure_name}.png",
                caption=f"../report/{figure_name}.rst",
                category=category,
                labels={"Result": label},
            ),
        log:
            log_file(figure_name),
        localrule: True
        conda:
            CONDA_ENV
        params:
            function=f"propellers.paper.{drawing}",
            synthetic=not OBSERVED_FILES,  # for the caption
            style=config["figure_style"],
            code=DRAWING_CODE,
        script:
            "../scripts/figure.py"


rule propeller:
    input:
        runs=run_inputs(STANDARD_RUN),
    output:
        pdf=f"{RESULTS}/figures/propeller.pdf",
        png=report(
            f"{RESULTS}/figures/propeller.png",
            caption="../report/propeller.rst",
            category=SIMULATED,
            labels={"Result": "The propeller"},
        ),
    log:
        log_file("propeller"),
    conda:
        CONDA_ENV
    params:
        run=config["analysis"]["standard_run"],
        runs=run_sources(STANDARD_RUN),
        style=config["figure_style"],
        code=DRAWING_CODE,
    script:
        "../scripts/propeller.py"


rule series_figures:
    input:
        rules.fit_series.output[0],
    output:
        test_pdf=f"{RESULTS}/series/{{name}}/test.pdf",
        fit_pdf=f"{RESULTS}/series/{{name}}/fit.pdf",
        markdown=f"{RESULTS}/series/{{name}}/summary.md",
        html=report(
            f"{RESULTS}/series/{{name}}/summary.html",
            caption="../report/series_summary.rst",
            category=OWN,
            labels={"Series": "{name}", "Result": "In words"},
        ),
        test_png=report(
            f"{RESULTS}/series/{{name}}/test.png",
            caption="../report/series_test.rst",
            category=OWN,
            labels={"Series": "{name}", "Result": "Calibrated test"},
        ),
        fit_png=report(
            f"{RESULTS}/series/{{name}}/fit.png",
            caption="../report/series_fit.rst",
            category=OWN,
            labels={"Series": "{name}", "Result": "Fit"},
        ),
    log:
        log_file("series_{name}_figures"),
    conda:
        CONDA_ENV
    params:
        style=config["figure_style"],
        code=DRAWING_CODE,
    script:
        "../scripts/series_figures.py"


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
        code=DRAWING_CODE,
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
        studies=[study_record(name) for name in SCORED_STUDIES],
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
        code=DRAWING_CODE,
    script:
        "../scripts/scorecard.py"
