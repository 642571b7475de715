# Figures, as PDF and PNG. Each is a named rule, such as fig5_kicks, and computes nothing.

PUBLISHED = data_file("data/published.yaml")

OBSERVED, SIMULATED, OWN = "1. The test", "2. The simulations", "3. Series fitted"

# name: (the analysis that it shows, the function that draws it, its group and label in the report)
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
    drawn_in, function = f"propellers.paper.{drawing}".split(":")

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
        conda:
            CONDA_ENV
        params:
            function=f"{drawn_in}:{function}",
            synthetic=not OBSERVED_FILES,
            style=config["figure_style"],
            code=code_of("figure.py", drawn_in),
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
        code=code_of("propeller.py"),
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
        code=code_of("series_figures.py"),
    script:
        "../scripts/series_figures.py"


TARGETS.extend(f"{RESULTS}/figures/{name}.png" for name in [*FIGURES, "propeller"])
TARGETS.extend(f"{RESULTS}/figures/{name}.pdf" for name in [*FIGURES, "propeller"])
TARGETS.extend(expand(rules.series_figures.output, name=SERIES))
