# What the workflow does and says before its first job and after its last.

import snakemake_logger_plugin_propellers as brief_logger

from propellers.pipeline import extension
from propellers.pipeline.failures import lasting_cause
from propellers.pipeline.plan_file import write_plan

LOGGERS = workflow.output_settings.log_handler_settings
IS_BRIEF = brief_logger.NAME in LOGGERS and brief_logger.is_brief(workflow.output_settings)


def tell(note):
    """Like `say`, while jobs run. The brief logger keeps the note clear of its live line."""
    if IS_BRIEF:
        logger.info(note, extra={"is_note": True})
    else:
        say(note)


def simulations_of(jobs):
    return {PLAN.simulations[job.name]: job for job in jobs if job.name in PLAN.simulations}


def start_simulations():
    planned = [*SETTINGS.runs.values(), *simulations_of(workflow.dag.jobs)]
    write_plan(Path(RESULTS), SETTINGS.config, dict.fromkeys(planned))
    pending = simulations_of(workflow.dag.needrun_jobs())
    for each in pending:
        extension.set_aside(Path(run_file(each)), each.parameters)
    threads = {each: job.threads for each, job in pending.items() if not PLAN.is_stored(each)}
    for note in messages.opening_notes(PLAN, threads, local_cores()):
        tell(note)


def announce_results():
    jobs = list(workflow.dag.jobs)
    rule_names = {job.rule.name for job in jobs}
    notes = [*NOTES, *(note for name, note in NOTES_OF_RULE.items() if name in rule_names)]
    files = [str(file) for job in jobs for file in job.output]
    for note in messages.closing_notes(PLAN, simulations_of(jobs), notes, files):
        tell(note)


def announce_failures():
    for job in workflow.dag.needrun_jobs():
        if job.log:
            if cause := CLUSTER_CAUSES.get(job.name) or lasting_cause(Path(job.log[0]), STARTED):
                tell(f"{job.name}: {cause}")


def announce_even_without_work(original, workflow, *args, **options):
    """Snakemake skips `onsuccess` when everything is up to date."""
    outcome = original(workflow, *args, **options)
    if IS_BRIEF and not any(workflow.dag.needrun_jobs(exclude_finished=False)):
        announce_results()
    return outcome


wrap("snakemake.workflow:Workflow", "execute", announce_even_without_work)
