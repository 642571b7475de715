# Some of Snakemake's options, on every route. A default profile could set them too, but Snakemake
# would announce it before each refusal, and any other workflow profile would replace it.

from snakemake_interface_scheduler_plugins.registry import SchedulerPluginRegistry


def with_our_defaults(original, workflow, *args, **options):
    # The ilp scheduler's solver is built for x86 only, and crashes on Apple silicon.
    if getattr(options.get("scheduler_plugin"), "name", None) == "ilp":
        options["scheduler_plugin"] = SchedulerPluginRegistry().get_plugin("greedy")
        options["scheduler_settings"] = options["greedy_scheduler_settings"]
    # After a kill, staleness.smk tells which files are whole.
    if not workflow.dag_settings.force_incomplete:
        workflow.execution_settings.ignore_incomplete = True
    # Copying a stored run is a `run:` block, for which Snakemake would start itself again.
    workflow.execution_settings.use_threads = True
    # The limit on jobs per second is for clusters. Its timers multiply, and take a tenth of a core.
    if "executor_plugin" in options and options["executor_plugin"].common_settings.local_exec:
        workflow.scheduling_settings.max_jobs_per_timespan = None
    return original(workflow, *args, **options)


wrap("snakemake.workflow:Workflow", "execute", with_our_defaults)
