"""What to do about jobs that SLURM has dropped, or will not take."""

import re
import subprocess
import time
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

FIRST_WAIT_SECONDS = 5
LONGEST_WAIT_SECONDS = 60
# How long to go on asking once none of the workflow's own jobs is left to make room.
PATIENCE_SECONDS = 120

_PASSING = re.compile(
    "submit|temporarily|timed out|unable to contact|inactive or drain", re.IGNORECASE
)
# SLURM's text for every limit mentions the submit limit. The line before it names the real one.
_LASTING = re.compile(r"PerJob|PerNode|MaxWall|(QOS|Assoc)Min|invalid", re.IGNORECASE)


def queue_states(job_name: str, states: str = "all") -> dict[str, str] | None:
    """The state of each job of that name, by its id; None if SLURM gives no answer."""
    command = ["squeue", "--noheader", "--all", "--array", "--format=%i %T"]
    try:
        listing = subprocess.run(
            [*command, f"--name={job_name}", f"--states={states}"],
            capture_output=True,
            text=True,
            timeout=60,
            check=True,
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return None
    return dict(re.findall(r"^(\S+) (\S+)$", listing, re.MULTILINE))


@dataclass
class QueueWatch:
    """Follows one workflow's jobs from one look at the queue to the next."""

    _absences: Counter[str] = field(default_factory=Counter)
    _refusals: Counter[str] = field(default_factory=Counter)
    _first_refusal: dict[str, float] = field(default_factory=dict)
    _last_busy: float = 0.0

    def dropped(self, job_ids: Collection[str], states: dict[str, str] | None) -> dict[str, str]:
        """The jobs that ended without success or failure, and what became of each."""
        if job_ids:
            self._last_busy = time.monotonic()
        if states is None:
            return {}
        # One absence may be a job that was submitted a moment ago.
        self._absences = Counter(
            {job: self._absences[job] + 1 for job in job_ids if job not in states}
        )
        gone = {job: "left the queue" for job, count in self._absences.items() if count > 1}
        return gone | {job: "was preempted" for job in job_ids if states.get(job) == "PREEMPTED"}

    def wait_after_refusal(self, name: str, reason: str) -> float | None:
        """The seconds until sbatch is worth asking again for this run; None if it is not."""
        if not _PASSING.search(reason) or _LASTING.search(reason):
            return None
        now = time.monotonic()
        first = self._first_refusal.setdefault(name, now)
        if now - max(first, self._last_busy) > PATIENCE_SECONDS:
            return None
        self._refusals[name] += 1
        return min(FIRST_WAIT_SECONDS * 2 ** (self._refusals[name] - 1), LONGEST_WAIT_SECONDS)

    def has_waited(self, name: str) -> bool:
        return self._refusals[name] > 1

    def forget_refusals(self, name: str) -> None:
        self._refusals.pop(name, None)
        self._first_refusal.pop(name, None)
        self._last_busy = time.monotonic()


def refusal_reason(message: str) -> str:
    """What sbatch said, in one line, out of a message that also quotes the command."""
    said = message.partition("sbatch call:")[0].partition("The error message was '")[2] or message
    said = re.sub("sbatch: (error: )?|Batch job submission failed: ", "", said)
    return "; ".join(said.strip().removesuffix("'.").splitlines())


def refusal_advice(reason: str) -> str:
    if _PASSING.search(reason) and not _LASTING.search(reason):
        advice = "Repeat the command when the queue has room, with --jobs below your submit limit"
    else:
        advice = (
            "Check slurm_account and slurm_partition in the profile, and that "
            "execution.max_runtime_minutes and max_threads are within the partition's limits"
        )
    return f"error: sbatch refused the job: {reason}. {advice}."


def stopped_advice(message: str, attempts: int) -> str:
    return (
        f"error: {message.partition('. ')[0]}, on attempt {attempts}. "
        "The same command resumes the run; --retries allows more attempts."
    )
