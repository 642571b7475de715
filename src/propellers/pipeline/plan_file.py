"""settings.json: a job's config and runs, so that `propellers status` knows them in advance."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from propellers.config.layers import Config
from propellers.config.simulations import Simulation
from propellers.io.atomic import write_atomically
from propellers.ring.spec import RunParameters

PLAN_FILE = "settings.json"


def write_plan(results: Path, config: Config, simulations: Iterable[Simulation]) -> None:
    plan = {"config": config, "simulations": [asdict(each) for each in simulations]}
    write_atomically(results / PLAN_FILE, json.dumps(plan, indent=1).encode())


def read_plan(path: Path) -> list[Simulation]:
    """Nothing, if the file is another program's."""
    try:
        return [
            Simulation(**entry | {"parameters": RunParameters(**entry["parameters"])})
            for entry in json.loads(path.read_bytes())["simulations"]
        ]
    except (OSError, ValueError, KeyError, TypeError):
        return []
