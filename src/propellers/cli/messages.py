"""What users are told about cost, and about where their results come from."""

from collections.abc import Iterable, Mapping

from propellers.config import Settings, Simulation
from propellers.io.stored import Store
from propellers.ring import cost

LONG_JOB_SECONDS = 600
TRY_QUICK = "For a first look in minutes, use the `quick` preset (`make quick`)."


def duration_text(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds / 60:.0f} min" if seconds >= 100 else f"{seconds:.0f} s"


def cost_notice(threads: Mapping[Simulation, int], cores: int | None) -> str:
    """The cost of simulations on so many threads each. On a cluster, `cores` is None."""
    walls = {each: cost.wall_seconds(each.parameters, count) for each, count in threads.items()}
    busy = sum(walls[each] * count for each, count in threads.items())
    wall = max(*walls.values(), busy / cores if cores else 0)
    where = f"on {cores} core{'s' * (cores > 1)}" if cores else "once the cluster starts them"
    notice = (
        f"Estimated cost of {len(threads)} simulation{'s' * (len(threads) > 1)}: "
        f"{duration_text(busy)} of CPU time, or {duration_text(wall)} {where}."
    )
    if busy < LONG_JOB_SECONDS:
        return notice
    return f"{notice}\n{TRY_QUICK}\n`propellers status` shows progress. Interrupted runs resume."


def mismatch_notes(simulations: Iterable[Simulation], store: Store) -> list[str]:
    """One sentence for each reason why stored runs cannot be used, naming the rows."""
    names_by_reason: dict[str, list[str]] = {}
    for each in simulations:
        if reason := store.mismatch(each):
            names_by_reason.setdefault(reason, []).append(each.name)
    return [
        f"Simulated here, not taken from the stored runs ({reason}): {', '.join(names)}."
        for reason, names in names_by_reason.items()
    ]


def provenance_notes(settings: Settings, store: Store) -> list[str]:
    """Which of the table's runs are reduced, and which were not computed here."""
    runs = settings.runs.values()
    notes = []
    if reduced := sum(bool(each.reduced) for each in runs):
        notes.append(
            f"REDUCED: {reduced} of the {len(runs)} runs are smaller or shorter than the table "
            "says, so their numbers do not test the paper's."
        )
    if settings.config["use_stored_runs"]:
        stored = sum(not store.mismatch(each) for each in runs)
        notes.append(f"{stored} of the {len(runs)} runs are stored results, not computed here.")
        if any(store.find(each) and not store.has_todays_code(each) for each in runs):
            notes.append("They were made by other simulation code than is installed here.")
        notes.extend(mismatch_notes(runs, store))
    return notes
