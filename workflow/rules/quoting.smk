# Snakemake 9.27 puts its interpreter's path into shell commands bare, and quotes other paths
# by Python's rules, not the shell's. A space, a quote or a $ in a folder's name then breaks
# scripts and cluster jobs. These wrappers quote both; delete this file once Snakemake does.

import shlex
import sys

from snakemake.script import PythonScript
from snakemake_interface_executor_plugins import utils as executor_utils
from snakemake_interface_executor_plugins.executors.real import RealExecutor


def quoted_value(value, quote=False, base64_encode=False, inner=executor_utils.format_cli_value):
    is_bare_text = isinstance(value, str) and not executor_utils.is_quoted(value)
    if is_bare_text and quote and not base64_encode:
        return shlex.quote(value)
    return inner(value, quote, base64_encode)


def quoted_job(executor, job, inner=RealExecutor.format_job_exec):
    return inner(executor, job).replace(
        f"{sys.executable} -m snakemake", f"{shlex.quote(sys.executable)} -m snakemake", 1
    )


def quoted_script(script, command, inner=PythonScript._execute_cmd, **values):
    return inner(script, command.replace("{py_exec}", "{py_exec:q}"), **values)


executor_utils.format_cli_value = quoted_value
RealExecutor.format_job_exec = quoted_job
PythonScript._execute_cmd = quoted_script
