"""Loading and checking everything, before any job starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from propellers.config.checking import shown
from propellers.config.layers import CONFIG_FILE, Config, load_config, merge, read_preset
from propellers.config.project import is_own_table, own_studies, paper_studies
from propellers.config.simulations import (
    Request,
    Simulation,
    Values,
    run_name,
    vary_for_study,
    vary_row,
)
from propellers.config.studies import (
    GROUP,
    Study,
    Variant,
    expand_study,
    first_seeds,
    label_clashes,
    variant_name,
)
from propellers.config.table import Table, read_simulation_table
from propellers.errors import InputError
from propellers.io.paths import locate
from propellers.ring.observers import lacking_outputs
from propellers.ring.spec import is_same_run, relabelled


@dataclass(frozen=True)
class Settings:
    config: Config
    config_file: Path
    table: Table
    table_file: Path
    simulations: list[Simulation]
    studies: dict[str, Study] = field(default_factory=dict)
    # Why a reference run cannot be made, by its name. That stops only a job that asks for it.
    reference_problems: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # about input that is legal but looks wrong

    @property
    def preset(self) -> str:
        return self.config["preset"]

    @property
    def runs(self) -> dict[int, Simulation]:
        """The table's simulations, by run number."""
        return {each.parameters.run: each for each in self.group("simulations")}

    @property
    def reference(self) -> dict[int, Simulation]:
        """The repeats on the rebound engine, by run number."""
        return {each.parameters.run: each for each in self.group("reference")}

    @cached_property
    def has_own_table(self) -> bool:
        return is_own_table(self.table)

    @cached_property
    def is_own_project(self) -> bool:
        """If so, the target `all` makes the user's own results in place of the paper's."""
        if self.config["project"] != "auto":
            return self.config["project"] == "own"
        return self.has_own_table and bool(own_studies(self.config, self.studies))

    @cached_property
    def wanted_studies(self) -> list[str]:
        """What the target `studies` makes. The shipped ones are about the paper's rows."""
        if self.is_own_project:
            return own_studies(self.config, self.studies)
        return paper_studies(self.config, self.studies, self.table)

    def group(self, name: str) -> list[Simulation]:
        return [each for each in self.simulations if each.group == name]

    def vary(self, name: str, group: str, output: str, run: int, changes: Values) -> Simulation:
        """A named variation of a table row. `changes` go on top of the row's overrides."""
        changes = merge(self.config["overrides"].get(run_name(run), {}), changes)
        try:
            return Simulation(name, group, output, *vary_row(self.table[run], self.config, changes))
        except InputError as error:
            raise InputError(f"{self.table_file}, run {run}{_listed(changes)}: {error}") from error

    def add(self, name: str, group: str, output: str, run: int, changes: Values) -> Simulation:
        if any(each.name == name for each in self.simulations):
            raise InputError(f"{self.config_file}: two simulations would be named {name}")
        self.simulations.append(self.vary(name, group, output, run, changes))
        return self.simulations[-1]

    def add_reference(self, entry: Values) -> None:
        run = entry["run"]
        name = f"reference_{run_name(run)}"
        if sum(each["run"] == run for each in self.config["reference_runs"]) > 1:
            raise InputError(f"{self.config_file}: two simulations would be named {name}")
        output, changes = f"reference/{run_name(run)}.h5", {**entry, "engine": "rebound"}
        try:
            self.add(name, "reference", output, run, changes)
        except InputError as error:
            self.reference_problems[name] = str(error)

    def add_study(self, name: str, entry: Values) -> None:
        variants, problems = [], []
        read_once = cache(read_preset)
        for run, baseline, label, changes in first_seeds(expand_study(entry), self.config):
            try:
                if "preset" in changes:
                    preset = read_once(changes.pop("preset"))
                    of_row = preset["table_changes"].get(run_name(run), {})
                    changes = preset["physics"] | of_row | changes
                variants.append(Variant(label, baseline, self._study_run(run, changes)))
            except InputError as error:
                problems.append(f"config, studies.{name}, run {run}{_listed(changes)}: {error}")
        problems += [f"config, studies.{name}: {clash}" for clash in label_clashes(variants)]
        title, analysis = entry.get("title", name), entry.get("analysis", "kicks")
        self.studies[name] = Study(name, title, analysis, variants, problems)

    def _study_run(self, run: int, changes: Values) -> Simulation:
        """The simulation that makes this run already, or else a new one."""
        if run not in self.table:
            raise InputError(f"{self.table_file} has no such row")
        overrides = self.config["overrides"].get(run_name(run), {})
        request = vary_for_study(self.table[run], self.config, overrides, changes)
        for each in self.simulations:
            if _gives_the_same_file(each, request):
                return replace(each, parameters=relabelled(each.parameters, request.parameters))
        name = variant_name(run, changes)
        self.simulations.append(Simulation(name, GROUP, f"{GROUP}/{name}.h5", *request))
        return self.simulations[-1]


def _gives_the_same_file(simulation: Simulation, request: Request) -> bool:
    made, asked = (simulation.parameters, simulation.outputs), (request.parameters, request.outputs)
    if not is_same_run(simulation.parameters, request.parameters):
        return False
    return not lacking_outputs(asked, made) and not lacking_outputs(made, asked)


def _listed(changes: Values) -> str:
    return "".join(f", {key}={shown(value)}" for key, value in changes.items())


def load_settings(
    config_file: Path | None = None,
    table_file: Path | None = None,
    overrides: Mapping[str, Any] | None = None,
    overrides_source: str = "the command line",
) -> Settings:
    """Read the files given, else those in ./config, else the project's own."""
    config_file = config_file or locate(CONFIG_FILE)
    config, without_preset = load_config(config_file, (overrides_source, overrides or {}))
    table_file = table_file or locate(config["table"])
    table, warnings = read_simulation_table(table_file)
    _check_row_names(without_preset, table, config_file, table_file)
    for run, row in table.items():
        table[run] = merge(row, config["table_changes"].get(run_name(run), {}))

    settings = Settings(config, config_file, table, table_file, simulations=[], warnings=warnings)
    for run in table:
        settings.add(run_name(run), "simulations", f"runs/{run_name(run)}.h5", run, {})
    for entry in config["reference_runs"]:
        if entry["run"] in table:
            settings.add_reference(entry)
    for name, entry in config["studies"].items():
        if name == "runs":
            raise InputError(f"{config_file}: studies.runs needs another name: {GROUP} is a rule")
        if entry and "run" in entry.get("common", {}):
            raise InputError(f"{config_file}: studies.{name}.common cannot change the run number")
        if entry:
            settings.add_study(name, entry)
    return settings


def _check_row_names(config: Config, table: Table, config_file: Path, table_file: Path) -> None:
    """A preset may mention a row that the user has removed; the user's own config may not."""
    names = [run_name(run) for run in table]
    for section in ("table_changes", "overrides"):
        for name, changes in config[section].items():
            if name not in names:
                raise InputError(
                    f"{table_file}: no row for {section}.{name}; rows are named like {names[0]}"
                )
            if "run" in changes:
                raise InputError(f"{config_file}: {section}.{name} cannot change the run number")
