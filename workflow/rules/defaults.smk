# Three of Snakemake's options, on every route. A default profile could set them too, but Snakemake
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
    return original(workflow, *args, **options)


wrap("snakemake.workflow:Workflow", "execute", with_our_defaults)
