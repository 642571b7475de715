"""Which simulations a job needs, where their files are, and which of them must run."""

import json
import os
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from propellers.config import Settings, Simulation
from propellers.config.checking import suggestion
from propellers.errors import InputError
from propellers.pipeline.stored import MANIFEST, Store
from propellers.ring.spec import differences
from propellers.studies import kinds


@dataclass(frozen=True)
class Plan:
    settings: Settings
    store: Store
    # Gives rule names and files, or none for `all`. They are known only after the rules are read.
    targets: Callable[[], Collection[str]] = tuple
    _current: dict[str, bool] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.uses_store and not self.store.entries:
            raise InputError(f"{MANIFEST}: no stored runs; use the preset quick or paper")
        known = sorted(kinds())
        for name, study in self.settings.studies.items():
            if study.analysis not in known:
                raise InputError(
                    f"config: studies.{name}.analysis is {study.analysis!r}, but must be "
                    f"{' or '.join(known)}{suggestion(study.analysis, known)}"
                )

    @property
    def results(self) -> str:
        return f"results/{self.settings.preset}"

    @property
    def uses_store(self) -> bool:
        return self.settings.config["use_stored_runs"]

    @cached_property
    def simulations(self) -> dict[str, Simulation]:
        return {each.name: each for each in self.settings.simulations}

    def run_file(self, simulation: Simulation) -> str:
        return f"{self.results}/{simulation.output}"

    def log_file(self, name: str) -> str:
        return f"{self.results}/logs/{name}.log"

    def is_stored(self, simulation: Simulation) -> bool:
        """Whether its file is copied from the stored runs, and not simulated."""
        return self.uses_store and bool(self.store.find(simulation))

    def is_current(self, simulation: Simulation) -> bool:
        """Whether its file held this run when the job started. The file alone decides."""
        if simulation.name not in self._current:
            path = Path(self.run_file(simulation))
            self._current[simulation.name] = simulation.is_in(path) and not (
                self.is_stored(simulation) and self.store.supersedes(simulation, path)
            )
        return self._current[simulation.name]

    @cached_property
    def in_all(self) -> list[Simulation]:
        """The table's rows, and the reference runs that check them."""
        runs, reference = self.settings.runs, self.settings.reference
        checks = [
            reference[run]
            for run in self.settings.config["reference_in_all"]
            if run in reference and differences(runs[run].parameters, reference[run].parameters)
        ]
        return [*runs.values(), *checks]

    def named(self) -> set[Simulation]:
        """The simulations that the targets ask for, apart from those behind a single analysis."""
        targets = set(self.targets()) or {"all"}
        named = set(self.in_all) if "all" in targets else set()
        for name, study in self.settings.studies.items():
            if self.asks_for_study(name):
                named |= {variant.simulation for variant in study.variants}
        return named | {
            each
            for each in self.settings.simulations
            if {each.name, each.group, self.run_file(each)} & targets
        }

    def asks_for_study(self, name: str) -> bool:
        """Whether a target names this study or one of its files. Only then are its runs made."""
        targets = set(self.targets()) or {"all"}
        rules = {f"study_{name}"}
        if name in self.settings.wanted_studies:
            rules |= {"studies", "study_runs"}
            if self.settings.is_own_project:
                rules.add("all")
        files = (f"{self.results}/studies/{name}.", f"{self.results}/pages/study_{name}.")
        return bool(rules & targets) or any(
            os.path.relpath(target).startswith(files) for target in targets
        )

    def study_runs_at_hand(self, name: str) -> dict[Simulation, str]:
        """The files of all of a study's runs, or nothing if it would have to do without some."""
        study = self.settings.studies[name]
        if self.asks_for_study(name):
            self.study_files(name)  # refuses a study that cannot run
        wanted = {variant.simulation for variant in study.variants}
        files = self.files_at_hand(variant.simulation for variant in study.variants)
        return files if wanted <= files.keys() and not study.problems else {}

    def first_study(self, analysis: str) -> str:
        """The name of the first study of this kind; empty if there is none."""
        studies = self.settings.studies
        return next((name for name in studies if studies[name].analysis == analysis), "")

    def files_at_hand(self, simulations: Iterable[Simulation]) -> dict[Simulation, str]:
        """The files that an analysis takes for these runs. The table's rows always have one.

        Reference runs and further seeds take hours, so they are not made for its sake. It takes
        this preset's file if that is current or asked for, or else the stored one, if there is one.
        """
        files, named = {}, self.named()
        for each in dict.fromkeys(simulations):
            track_only = replace(each, outputs={})
            is_fresh = not self.is_stored(each) and (each in named or self.is_current(each))
            if each.group == "simulations" or is_fresh:
                files[each] = self.run_file(each)
            elif self.store.find(track_only):
                files[each] = str(self.store.checked_path(track_only))
        return files

    def source(self, simulation: Simulation, path: str) -> dict[str, Any]:
        """What an analysis is told about a run. A new burn-in or L_z reaches it by this way."""
        stored = self.is_stored(simulation) or path != self.run_file(simulation)
        track_only = replace(simulation, outputs={})
        return {
            "path": path,
            "asked": asdict(simulation.parameters),
            "reduced": simulation.reduced,
            "file": str(MANIFEST.parent / self.store.find(track_only)) if stored else path,
            "stored": stored,
        }

    def study_files(self, name: str) -> list[str]:
        """A study that cannot run is refused only when it is asked for."""
        study = self.settings.studies[name]
        if study.problems:
            raise InputError(f"{study.problems[0]}; change the study, or set it to false")
        return [self.run_file(variant.simulation) for variant in study.variants]

    def reference_files(self) -> list[str]:
        for problem in self.settings.reference_problems.values():
            raise InputError(problem)
        return [self.run_file(each) for each in self.settings.reference.values()]

    def job_arguments(self, simulation: Simulation) -> list[str]:
        """For `propellers job`."""
        return [
            f"--parameters={json.dumps(asdict(simulation.parameters))}",
            f"--outputs={json.dumps(simulation.outputs)}",
            f"--reduced={simulation.reduced}",
        ]
