"""What the logger plugin shows of Snakemake's events."""

import io
import logging
import sys

import pytest
from snakemake.logging import DefaultFormatter
from snakemake.settings.types import OutputSettings
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_propellers import LogHandler, display


class Screen(io.StringIO):
    is_terminal = False

    def isatty(self):
        return self.is_terminal


def shown(monkeypatch, events, is_terminal=False, **settings):
    screen = Screen()
    screen.is_terminal = is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    handler = LogHandler(OutputSettings(**settings), None)
    handler.setFormatter(DefaultFormatter())
    for fields in events:
        handler.emit(logging.makeLogRecord({"levelno": logging.INFO, "msg": ""} | fields))
    handler.close()
    return screen.getvalue()


def jobs(count):
    yield {"event": LogEvent.WORKFLOW_STARTED}
    yield {"event": LogEvent.RUN_INFO, "stats": {"total": count}}
    for job in range(count):
        yield {"msg": "Select jobs to execute..."}
        names = {"rule_name": "show_study", "wildcards": {"study": f"s{job}"}}
        yield {"event": LogEvent.JOB_INFO, "jobid": job, "output": []} | names
        yield {"event": LogEvent.JOB_FINISHED, "job_id": job}


def test_three_hundred_jobs_take_four_plain_lines(monkeypatch):
    monkeypatch.setattr(display, "REFRESH_SECONDS", 0)
    lines = shown(monkeypatch, jobs(300)).splitlines()
    assert [line.split(" steps")[0] for line in lines] == [
        f"{n} of 300" for n in (60, 120, 180, 240)
    ]


def test_a_terminal_gets_one_line_that_names_the_running_job(monkeypatch):
    text = shown(monkeypatch, jobs(3), is_terminal=True)
    assert "\n" not in text and "2 of 3 steps" in text and "show_study s2" in text


@pytest.mark.parametrize("logged", ["error: the disk is full", ""])
def test_a_failure_shows_its_logged_cause_or_else_snakemakes(monkeypatch, tmp_path, logged):
    (tmp_path / "log").write_text(logged)
    unused = dict.fromkeys(["rule_msg", "input", "output", "conda_env", "shellcmd"])
    failure = {"event": LogEvent.JOB_ERROR, "jobid": 1, "rule_name": "kicks", "aux": {}} | unused
    events = [
        {"event": LogEvent.WORKFLOW_STARTED, "created": 1.0},
        {"event": LogEvent.ERROR, "exception": "RuleException", "msg": "died with SIGKILL"},
        failure | {"log": [str(tmp_path / "log")]},
    ]
    text = shown(monkeypatch, events)
    if logged:
        assert text == "kicks: error: the disk is full\n"
    else:
        assert "died with SIGKILL" in text and "Error in rule kicks" in text


def test_warnings_show_and_so_does_everything_outside_a_run(monkeypatch):
    events = [{"msg": "run_01"}, *jobs(1), {"msg": "Careful", "levelno": logging.WARNING}]
    assert shown(monkeypatch, events) == "run_01\nCareful\n"
