# Snakemake 9.27's report reads the braces in a label as wildcards, and puts labels, params and
# file names into a <script> unescaped. These wrappers keep users' text as text. If Snakemake
# renames what they wrap, they are skipped, and ordinary text still works.

from contextlib import suppress


class Verbatim(str):
    """A label in which braces are not wildcards."""


def keeping_verbatim(expand):
    async def wrapper(item, *arguments):
        return str(item) if isinstance(item, Verbatim) else await expand(item, *arguments)

    return wrapper


def safe_in_script(render_json):
    return lambda *arguments, **options: render_json(*arguments, **options).replace("<", r"\u003c")


with suppress(ImportError, AttributeError):
    from snakemake import report as report_module

    report_module.expand_report_argument = keeping_verbatim(report_module.expand_report_argument)

with suppress(ImportError, AttributeError):
    from snakemake.report.html_reporter import data as page_data

    page_data.render_results = safe_in_script(page_data.render_results)
    page_data.render_rules = safe_in_script(page_data.render_rules)
