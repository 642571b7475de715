# What must run again. Snakemake goes by dates and by its records in .snakemake/, and neither
# survives a copy. Here a run is judged by its own file, and any other result by the ledger.

from snakemake.settings.types import RerunTrigger

from propellers.pipeline.ledger import Ledger, Step

LEDGER = Ledger(Path(RESULTS))
STEPS = {}  # by first output


def forced_unless(is_up_to_date, outputs):
    """For an input function: no files, but the job runs as under --forcerun if it is stale."""
    # The other triggers would simulate again after a change that leaves a run the same.
    workflow.dag_settings.rerun_triggers = frozenset({RerunTrigger.MTIME})
    if workflow.is_main_process and not is_up_to_date():
        workflow.dag.forcefiles = {*workflow.dag.forcefiles, *outputs}
    return []


def run_check(simulation):
    return lambda wildcards: forced_unless(
        lambda: PLAN.is_current(simulation), [run_file(simulation)]
    )


def file_names(item, wildcards):
    """One entry of a rule's input or output, for one job."""
    if callable(item) or getattr(item, "is_callable", lambda: False)():
        found = getattr(item, "callable", item)(wildcards)
        return [str(each) for each in ([found] if isinstance(found, str | Path) else found)]
    return [str(item.apply_wildcards(dict(wildcards.items())))]


def ledger_check(cheap_rule):
    inputs, params = list(cheap_rule.input), dict(cheap_rule.params.items())

    def check(wildcards):
        step = Step(
            [name for item in cheap_rule.output for name in file_names(item, wildcards)],
            [name for item in inputs for name in file_names(item, wildcards)],
            {key: value(wildcards) if callable(value) else value for key, value in params.items()},
        )
        STEPS[step.outputs[0]] = step
        return forced_unless(lambda: LEDGER.is_current(step), step.outputs)

    return check


def judge_cheap_rules_by_content():
    """Their input and params functions may take only `wildcards`."""
    for each in workflow.rules:
        if each.output and each.name not in PLAN.simulations:
            each.set_input(ledger_check(each))


def steps_of(jobs):
    return [STEPS[str(job.output[0])] for job in jobs if job.output and job.output[0] in STEPS]
