# Snakemake 9.27 puts its interpreter's path into shell commands bare, and quotes other paths
# by Python's rules, not the shell's. A space, a quote or a $ in a folder's name then breaks
# scripts and cluster jobs. These wrappers quote both; delete this file once Snakemake does.

import shlex
import sys


def quoted_value(original, *args, **kwargs):
    formatted = original(*args, **kwargs)
    value = args[0] if args else None
    return shlex.quote(value) if isinstance(value, str) and formatted == repr(value) else formatted


def quoted_job(original, *args, **kwargs):
    return original(*args, **kwargs).replace(
        f"{sys.executable} -m snakemake", f"{shlex.quote(sys.executable)} -m snakemake", 1
    )


def quoted_script(original, *args, **kwargs):
    args = [
        arg.replace("{py_exec}", "{py_exec:q}") if isinstance(arg, str) else arg for arg in args
    ]
    return original(*args, **kwargs)


EXECUTORS = "snakemake_interface_executor_plugins"
wrap(f"{EXECUTORS}.utils", "format_cli_value", quoted_value)
wrap(f"{EXECUTORS}.executors.real:RealExecutor", "format_job_exec", quoted_job)
wrap("snakemake.script:PythonScript", "_execute_cmd", quoted_script)
