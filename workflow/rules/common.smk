# The settings, and the names and helpers that the other rule files share.

import json
import math
import os
import shlex
import sys
import time
from contextlib import contextmanager
from dataclasses import asdict
from functools import cache
from importlib.metadata import files
from pathlib import Path

from propellers.cli.main import one_line_errors, say
from propellers.cli.messages import cost_notice, mismatch_notes, provenance_notes
from propellers.cli.status import write_plan
from propellers.errors import InputError
from propellers.ring import cost
from propellers.ring.fingerprint import code_fingerprint
from propellers.config import load_settings, locate, project_root, source_hash
from propellers.io.paths import PACKAGE
from propellers.io.stored import MANIFEST, open_store
from propellers.pipeline.code import code_hash


@contextmanager
def refusals():
    """Turn an InputError into one line and status 2. Snakemake would dress up a SystemExit."""
    try:
        with one_line_errors():
            yield
    except SystemExit as stop:
        os._exit(stop.code)


def command_line_source():
    names = [str(path) for path in workflow.config_settings.configfiles]
    return " or ".join(names + ["--config"] * bool(workflow.config_settings.config))


with refusals():
    SETTINGS = load_settings(overrides=config, overrides_source=command_line_source())
    STORE = open_store()
    if SETTINGS.config["use_stored_runs"] and not STORE.entries:
        raise InputError(f"{MANIFEST}: no stored runs; use the preset quick or paper")
config.update(SETTINGS.config)

RESULTS = f"results/{SETTINGS.preset}"
CONDA_ENV = str(project_root() / "envs/propellers.yaml")
STARTED = time.time()
SCRATCH = Path(".snakemake/propellers")
SIMULATIONS = {each.name: each for each in SETTINGS.simulations}

TARGETS = []  # what `all` makes; each rule file adds its own
NOTES = provenance_notes(SETTINGS, STORE)  # sentences for the last message


def data_file(path):
    return str(locate(path))


def code_of(script, *modules, without=()):
    """For a rule's params: a hash of a file in workflow/scripts, and of all that it imports."""
    return code_hash(project_root() / "workflow/scripts" / script, *modules, without=without)


def log_file(name):
    return f"{RESULTS}/logs/{name}.log"


def run_file(simulation):
    return f"{RESULTS}/{simulation.output}"


RUN_FILES = {run: run_file(each) for run, each in SETTINGS.runs.items()}


def stored_files(simulations):
    """Stored runs to set beside this preset's. Beside fresh ones, they need the same code."""
    with refusals():
        return {
            each: str(STORE.checked_path(each))
            for each in simulations
            if STORE.find(each) and (config["use_stored_runs"] or STORE.has_todays_code(each))
        }


def files_at_hand(simulations):
    fresh = {each: run_file(each) for each in simulations if is_current(each)}
    return stored_files(simulations) | fresh


# Studies


def study_files(name):
    """A study's run files. One that cannot run is refused only when it is asked for."""
    study = SETTINGS.studies[name]
    with refusals():
        if study.problems:
            raise InputError(f"{study.problems[0]}; change the study, or set it to false")
    return [run_file(variant.simulation) for variant in study.variants]


def describe_study(wildcards):
    study = SETTINGS.studies[wildcards.study]
    members = [(each.label, each.baseline, run_file(each.simulation)) for each in study.variants]
    return {"title": study.title, "analysis": study.analysis, "members": members}


def study_labels(result):
    return lambda wildcards: {"Study": SETTINGS.studies[wildcards.study].title, "Result": result}


# Which simulations must run


def is_stored(simulation):
    return config["use_stored_runs"] and not STORE.mismatch(simulation)


@cache
def is_current(simulation):
    return simulation.is_in(Path(run_file(simulation)))


def rerun_trigger(simulation):
    """An input that is newer than the run file only if that holds other parameters or code.

    Snakemake's records of params are lost when results are copied without .snakemake/.
    The run file's own attributes are not.
    """
    clock = str(SCRATCH / "clock")
    return ancient(clock) if is_current(simulation) else clock


def job_arguments(simulation):
    if is_stored(simulation):
        return ["--stored", STORE.find(simulation)]
    parameters = json.dumps(asdict(simulation.parameters))
    return [f"--parameters={parameters}", f"--reduced={simulation.reduced}"]


def job_version(simulation):
    return STORE.checksum(simulation) if is_stored(simulation) else code_fingerprint()


# Sharing out the machine


def on_cluster():
    return workflow.remote_exec or workflow.non_local_exec


@cache
def pending_seconds():
    """The cost of the simulations named on the command line, or else of the whole table."""
    targets = set(workflow.dag_settings.targets)
    for name, study in SETTINGS.studies.items():
        if {"studies", f"study_{name}"} & targets:
            targets |= {variant.simulation.name for variant in study.variants}
    named = [
        each for each in SIMULATIONS.values() if {each.name, each.group, run_file(each)} & targets
    ]
    return sum(
        cost.wall_seconds(each.parameters)
        for each in named or SETTINGS.runs.values()
        if not is_stored(each) and not is_current(each)
    )


def job_threads(simulation):
    if is_stored(simulation):
        return 1
    if on_cluster():
        threads = cost.useful_threads(simulation.parameters)
    else:
        cores = workflow.resource_settings.cores or 1
        threads = cost.threads_among(simulation.parameters, pending_seconds(), cores)
    return min(threads, config["execution"]["max_threads"])


def job_memory_mb(simulation):
    """Twice the estimate, since a cluster kills a job that exceeds its request."""
    return math.ceil(2 * cost.memory_mb(simulation.parameters))


def job_minutes(simulation, threads, attempt):
    """Twice the estimate and time to compile, and more on each retry."""
    minutes = 10 + 2 * cost.wall_seconds(simulation.parameters, threads) / 60
    return min(math.ceil(attempt * minutes), config["execution"]["max_runtime_minutes"])


def keep_cheap_rules_local():
    """Only simulations go to the cluster, and only they gain from a retry."""
    for each in workflow.rules:
        if each.name not in SIMULATIONS or is_stored(SIMULATIONS[each.name]):
            workflow.localrules(each.name)
            each.restart_times = 0


# The jobs' environment


def job_environment():
    """Shell lines that give jobs their interpreter, as $PROPELLERS_PYTHON, and this package."""
    methods = {method.name for method in workflow.deployment_settings.deployment_method}
    if "CONDA" not in methods:
        return f"export PROPELLERS_PYTHON={shlex.quote(sys.executable)};"
    # A folder with this package alone: its neighbours must not hide conda's libraries.
    folder = SCRATCH / "path"
    folder.mkdir(parents=True, exist_ok=True)
    metadata = [path.locate().parent for path in files("propellers") if path.name == "METADATA"]
    for target in (PACKAGE, *metadata):
        link = folder / target.name
        if link.resolve() != target.resolve():
            link.unlink(missing_ok=True)
            link.symlink_to(target)
    return (
        'export PROPELLERS_PYTHON="$CONDA_PREFIX/bin/python" '
        f'PYTHONPATH="$PWD"/{folder} PYTHONNOUSERSITE=1;'
    )


JOB_ENVIRONMENT = job_environment()
shell.prefix("set -euo pipefail; {JOB_ENVIRONMENT} ")

if workflow.is_main_process:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    (SCRATCH / "clock").write_text(f"{STARTED}\n")
    if config["use_stored_runs"]:
        for note in mismatch_notes(SETTINGS.runs.values(), STORE):
            say(note)


# Messages


def announce_job():
    wanted = {job.name for job in workflow.dag.jobs} | {
        each.name for each in SETTINGS.runs.values()
    }
    planned = [each for name, each in SIMULATIONS.items() if name in wanted]
    write_plan(Path(RESULTS), SETTINGS.config, planned)
    threads = {
        SIMULATIONS[job.name]: job.threads
        for job in workflow.dag.needrun_jobs()
        if job.name in SIMULATIONS and not is_stored(SIMULATIONS[job.name])
    }
    if config["use_stored_runs"]:
        others = [each for each in threads if each.group != "simulations"]
        for note in mismatch_notes(others, STORE):
            say(note)
    if threads:
        say(cost_notice(threads, None if on_cluster() else workflow.cores))


def announce_results():
    figures = Path(RESULTS, "figures")
    where = f"\nThe results are in {Path(RESULTS).resolve()}"
    say(where + (f", the figures in {figures}." if figures.is_dir() else "."))
    for note in NOTES:
        say(note)


def announce_failures():
    """A failed simulation's cause is the last line of the log that it has just written."""
    for name in SIMULATIONS:
        log = Path(log_file(name))
        if log.is_file() and log.stat().st_mtime >= STARTED:
            last_line = log.read_text(errors="replace").strip().rpartition("\n")[2]
            if last_line.startswith("error:"):
                say(f"{name}: {last_line}")
