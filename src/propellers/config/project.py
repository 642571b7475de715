"""Whether a config reproduces the paper, or is a project with its own table and studies."""

import math
from collections.abc import Mapping

from propellers.config.layers import ADDED_STUDIES, CONFIG_FILE, Config, read_layer
from propellers.config.simulations import Values
from propellers.config.studies import Study
from propellers.config.table import Table
from propellers.io.paths import project_root

# Listed here, since in a checkout users add theirs to the very file that holds these.
SHIPPED_STUDIES = (
    *ADDED_STUDIES,
    "seeds",
    "open_choices",
    "box_size",
    "long_lags",
    "kick_budget",
    "particle_size",
)
# The columns that make a row the paper's, with their names in data/published.yaml.
_PRINTED_COLUMNS = {
    "moonlet_radius_m": "r_moon_m",
    "sigma_g_cm2": "sigma_g_cm2",
    "bulk_density_g_cm3": "rho_g_cm3",
    "r_min_m": "r_min_m",
    "r_max_m": "r_max_m",
}
_TOLERANCE = 0.05  # the preset `original` amends some radii a little


def is_own_table(table: Table) -> bool:
    """Whether at least half of the rows are not the paper's rows of the same number."""
    _, published = read_layer(project_root() / "data/published.yaml")

    def is_printed(run: int, row: Values) -> bool:
        if run not in published["table"]:
            return False
        printed = dict(zip(published["table_columns"], published["table"][run], strict=True))
        return all(
            math.isclose(row[key], printed[name], rel_tol=_TOLERANCE)
            for key, name in _PRINTED_COLUMNS.items()
        )

    return 2 * sum(is_printed(run, row) for run, row in table.items()) <= len(table)


def own_studies(config: Config, studies: Mapping[str, Study]) -> list[str]:
    """Those with a new name, and shipped ones that were moved to other rows and can run there."""
    moved = _moved_studies(config)
    return [
        name
        for name, study in studies.items()
        if name not in SHIPPED_STUDIES or (name in moved and not study.problems)
    ]


def paper_studies(config: Config, studies: Mapping[str, Study], table: Table) -> list[str]:
    """All of them, except added ones whose rows a shortened table lacks."""
    moved = _moved_studies(config)

    def lacks_rows(name: str) -> bool:
        rows = config["studies"][name]["run"]
        return not table.keys() >= set(rows if isinstance(rows, list) else [rows])

    return [
        name
        for name in studies
        if name not in ADDED_STUDIES or name in moved or not lacks_rows(name)
    ]


def _moved_studies(config: Config) -> set[str]:
    """Those whose rows are not the rows of a shipped study of the same name."""
    shipped = read_layer(project_root() / CONFIG_FILE)[1].get("studies") or {}
    return {
        name
        for name, entry in config["studies"].items()
        if entry and entry["run"] != (shipped.get(name) or {}).get("run")
    }
