"""`snakemake --logger propellers`: progress, notes and errors in place of the whole log.

Snakemake finds a logger plugin by the name of its package, which is why this one stands apart.
It still writes the whole log to a file in .snakemake/log/.
Every Snakemake imports every plugin, so this file imports the rest only when it is in use.
"""

import logging
import sys
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

NAME = "propellers"
# Snakemake gives the messages below no event. If it rewords one, a line is lost or gained.
_INTERRUPTED = "Terminating processes"
_NOISE = (
    "Assuming unrestricted shared filesystem",
    "At least one job did not complete",
    "by additional config specified via the command line",
    "--keep-incomplete mode is set",
    "Cannot restore",
    "Restored previous version",
    "Exiting because a job execution failed",
)
_WORTH_SHOWING = (
    "Complete log",
    "Creating conda environment",
    "Elapsed time",
    "Nothing to be done",
    "Report created",
    "Trying to restart",
    "Will exit after",
)


def is_brief(settings: Any) -> bool:
    """False for a dry run, and under the options with which users choose what Snakemake prints."""
    chosen = ("dryrun", "quiet", "verbose", "printshellcmds", "debug_dag", "show_failed_logs")
    return not any(getattr(settings, name) for name in chosen)


def is_in_use(settings: Any) -> bool:
    return NAME in settings.log_handler_settings and is_brief(settings)


class LogHandler(LogHandlerBase):
    """Until the jobs are planned it prints everything, so `--summary` and the like still work."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        from snakemake_logger_plugin_propellers.display import Display

        self._display = Display(sys.stdout if self.common_settings.stdout else sys.stderr)
        self._started_at = 0.0  # as a Unix time, once the workflow has started
        self._is_interrupted = False
        self._exceptions: list[str] = []  # of jobs, until we know whether their logs say it better
        self._shown: set[str] = set()

    def emit(self, record: Any) -> None:
        event, message = getattr(record, "event", None), record.getMessage()
        if is_brief(self.common_settings) and any(text in message for text in _NOISE):
            return
        if is_brief(self.common_settings) and event == LogEvent.WORKFLOW_STARTED:
            self._started_at = record.created
        elif not self._started_at:
            self._display.write(self.format(record))
        elif message.startswith(_INTERRUPTED):
            self._is_interrupted = True
            self._display.end()
            self._show("Stopping. The same command goes on from here.")
        elif event == LogEvent.RUN_INFO:
            self._display.begin(record.stats["total"])
        elif event == LogEvent.JOB_INFO:
            name = " ".join([record.rule_name, *map(str, record.wildcards.values())])
            self._display.job_started(record.jobid, name, record.output)
        elif event == LogEvent.JOB_FINISHED:
            self._display.job_finished(record.job_id)
        elif event == LogEvent.JOB_ERROR:
            self._display.job_failed(record.jobid)
            self._show(self._failure(record))
        elif getattr(record, "exception", None) == "RuleException":
            self._exceptions.append(self.format(record))
        elif (
            record.levelno >= logging.WARNING
            or getattr(record, "is_note", False)
            or message.startswith(_WORTH_SHOWING)
        ):
            self._show(self.format(record))

    def close(self) -> None:
        self._display.end()
        while self._exceptions:
            self._show(self._exceptions.pop(0))
        super().close()

    def _failure(self, record: Any) -> str:
        """The cause from the job's log, or else all that Snakemake has to say."""
        from propellers.pipeline.failures import lasting_cause

        exceptions, self._exceptions = self._exceptions, []

        if record.log and (cause := lasting_cause(Path(record.log[0]), self._started_at)):
            return f"{record.rule_name}: {cause}"
        if self._is_interrupted:
            return f"{record.rule_name}: stopped"
        return "\n".join([*exceptions, self.format(record)])

    def _show(self, text: str) -> None:
        # A failure is reported when it happens, and again at the end.
        if text not in self._shown:
            self._shown.add(text)
            self._display.write(text)
