# The settings, the plan, and the names that the other rule files share.

import os
import time
from contextlib import contextmanager
from pathlib import Path

from propellers.config import load_settings, locate, project_root
from propellers.errors import InputError
from propellers.pipeline.stored import open_store
from propellers.pipeline import environment, messages
from propellers.pipeline.code import code_hash
from propellers.pipeline.plan import Plan
from propellers.pipeline.resources import Allotment
from propellers.terminal import error_line, say


@contextmanager
def refusals():
    """Turn bad input into one line and status 2. Snakemake would dress up a SystemExit."""
    try:
        yield
    except (InputError, OSError) as error:
        say(error_line(error))
        os._exit(2 if isinstance(error, InputError) else 1)


def command_line_source():
    sources = [str(path) for path in workflow.config_settings.configfiles]
    if workflow.config_settings.config:
        sources.append("--config")
    return " or ".join(sources)


with refusals():
    SETTINGS = load_settings(overrides=config, overrides_source=command_line_source())
    PLAN = Plan(SETTINGS, open_store(), lambda: getattr(workflow.dag_settings, "targets", ()))
config.update(SETTINGS.config)

RESOURCES = Allotment(PLAN)
RESULTS = PLAN.results
CONDA_ENV = str(project_root() / "envs/propellers.yaml")
EARLY = 1  # the priority of the slowest analyses, so that no core waits for them at the end
STARTED = time.time()

TARGETS = []  # what `all` makes; each rule file adds its own
NOTES = []  # sentences that the rule files add to the last message
NOTES_OF_RULE = {}  # sentences that it gives only if the job needs that rule

run_file, log_file = PLAN.run_file, PLAN.log_file
files_at_hand = refusals()(PLAN.files_at_hand)
reference_files = refusals()(PLAN.reference_files)
study_files = refusals()(PLAN.study_files)


def data_file(path):
    """An input that the ledger judges by its content, so its date is ignored."""
    return ancient(str(locate(path)))


def code_of(script, *modules, without=()):
    """For a rule's params: a hash of a file in workflow/scripts, and of all that it imports."""
    if not workflow.is_main_process:
        return ""  # a cluster job runs only a simulation
    return code_hash(project_root() / "workflow/scripts" / script, *modules, without=without)


def of_row(simulations, setting):
    """Those whose row the config's `analysis` names under `setting`."""
    return [each for each in simulations if each.parameters.run == config["analysis"][setting]]


def run_inputs(simulations):
    """An input function for an analysis: the files of those runs that are at hand."""
    return lambda wildcards: list(files_at_hand(simulations).values())


def run_sources(simulations):
    """The params function that goes with `run_inputs`."""
    return lambda wildcards: [PLAN.source(*pair) for pair in files_at_hand(simulations).items()]


def local_cores():
    """None on a cluster."""
    if workflow.remote_exec or workflow.non_local_exec:
        return None
    return workflow.resource_settings.cores or 1


def keep_cheap_rules_local():
    """Only simulations go to the cluster, and only they gain from a retry."""
    for each in workflow.rules:
        if each.name not in PLAN.simulations or PLAN.is_stored(PLAN.simulations[each.name]):
            workflow.localrules(each.name)
            each.restart_times = 0


if any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method):
    JOB_ENVIRONMENT = environment.conda_environment()
else:
    JOB_ENVIRONMENT = environment.own_environment()
shell.prefix("set -euo pipefail; {JOB_ENVIRONMENT} ")

if workflow.is_main_process:
    NOTES.extend(f"WARNING: {each}" for each in SETTINGS.warnings)
    for note in [*NOTES, *messages.mismatch_notes(PLAN, SETTINGS.runs.values())]:
        say(note)
