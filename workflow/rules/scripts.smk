# Snakemake starts a new Python for every script, whose imports then take most of its time.
# Here the scripts take turns in a few interpreters, and write to their rule's log.

import atexit
from subprocess import CalledProcessError

from propellers.pipeline.interpreters import Interpreters

INTERPRETERS = Interpreters()
atexit.register(INTERPRETERS.close)


def run_in_shared_interpreter(original, script, file_name, *args, **kwargs):
    needs = ("conda_env", "container_img", "env_modules", "shadow_dir", "bench_record")
    is_special = any(getattr(script, each) for each in needs) or script.threads > 1
    if is_special or not script.log or workflow.execution_settings.debug:
        return original(script, file_name, *args, **kwargs)
    log = Path(script.log[0])
    status = INTERPRETERS.run(Path(file_name), log)
    printed = log.read_text(errors="replace").strip()
    if status:
        logger.info(printed)  # the failure's own message gives the last line
        raise CalledProcessError(status, script.path.get_filename())
    if printed:
        logger.warning(printed)


if workflow.is_main_process:
    wrap("snakemake.script:PythonScript", "execute_script", run_in_shared_interpreter)
