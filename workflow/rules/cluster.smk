# Snakemake retries every failure alike, and its SLURM plugin (2.8) waits for ever for a job that
# was preempted or has left the queue. These wrappers retry only what a retry can mend.

import threading

from propellers.pipeline import slurm

SLURM_EXECUTOR = "snakemake_executor_plugin_slurm:Executor"
WATCH = slurm.Watch()
CLUSTER_CAUSES = {}  # why SLURM last stopped or refused each simulation
REPORTED = set()  # the SLURM jobs that have ended


def give_up_on_lasting_errors(original, executor, job_info, *args, **kwargs):
    job = job_info.job
    if job.name in PLAN.simulations and (cause := lasting_cause(Path(log_file(job.name)), STARTED)):
        CLUSTER_CAUSES.pop(job.name, None)
        if job.restart_times:
            tell(f"{job.name}: {cause}\nA retry would fail in the same way, so there is none.")
            job.rule.restart_times = 0
    return original(executor, job_info, *args, **kwargs)


def submit_longest_first(original, executor, jobs):
    SLURM_JOB_NAME.write_text(executor.run_uuid)
    return original(executor, sorted(jobs, key=lambda job: job.priority, reverse=True))


def note_submission(original, executor, job_info, *args, **kwargs):
    WATCH.accepted(job_info.job.name)
    return original(executor, job_info, *args, **kwargs)


def note_success(original, executor, job_info):
    REPORTED.add(job_info.external_jobid)
    CLUSTER_CAUSES.pop(job_info.job.name, None)
    return original(executor, job_info)


def note_error(original, executor, job_info, msg=None, **kwargs):
    job, message = job_info.job, msg or ""
    if job_info.external_jobid is None:
        reason = slurm.refusal_reason(message)
        if seconds := WATCH.wait_after_refusal(job.name, reason):
            return submit_later(executor, job, seconds, reason)
        CLUSTER_CAUSES[job.name] = slurm.refusal_advice(reason)
        tell(f"{job.name}: {CLUSTER_CAUSES[job.name]}")
        job.rule.restart_times = 0
    else:
        REPORTED.add(job_info.external_jobid)
        CLUSTER_CAUSES[job.name] = slurm.stopped_advice(message, job.attempt)
        if "OUT_OF_MEMORY" in message:
            RESOURCES.memory_kills[job.name] += 1
    return original(executor, job_info, msg, **kwargs)


def submit_later(executor, job, seconds, reason):
    if not WATCH.has_waited(job.name):
        tell(f"{job.name}: sbatch refused the job for now ({reason}). Waiting to submit it again.")
    timer = threading.Timer(seconds, lambda: executor.wait and executor.run_job(job))
    timer.daemon = True
    timer.start()


async def check_jobs(original, executor, active_jobs):
    # Only the local cluster's queue is read, so jobs that were sent to another are left alone.
    elsewhere = ("cluster", "clusters", "slurm_cluster")
    ours = {
        info.external_jobid: info
        for info in active_jobs
        if not any(info.job.resources.get(key) for key in elsewhere)
    }
    states = slurm.queue_states(executor.run_uuid) if ours else None
    for job_id, fate in WATCH.dropped(ours, states).items():
        info = ours[job_id]
        if PLAN.simulations[info.job.name].is_in(Path(info.job.output[0])):
            executor.report_job_success(info)
        else:
            executor.report_job_error(info, msg=f"SLURM job {job_id} {fate}. ")
    rest = [info for info in active_jobs if info.external_jobid not in REPORTED]
    async for _ in original(executor, rest):
        pass
    # The plugin itself forgets every job when one query of its own fails.
    for info in rest:
        if info.external_jobid not in REPORTED:
            yield info


if workflow.is_main_process:
    wrap(
        f"{EXECUTORS}.executors.base:AbstractExecutor",
        "report_job_error",
        give_up_on_lasting_errors,
    )
    wrap(SLURM_EXECUTOR, "run_jobs", submit_longest_first)
    wrap(SLURM_EXECUTOR, "report_job_submission", note_submission)
    if wrap(SLURM_EXECUTOR, "report_job_success", note_success):
        if wrap(SLURM_EXECUTOR, "report_job_error", note_error):
            wrap(SLURM_EXECUTOR, "check_active_jobs", check_jobs)
