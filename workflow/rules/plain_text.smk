# Snakemake reads parts of users' text as its own markup. These wrappers keep that text as it is.


class Verbatim(str):
    """A label of the report in which braces are not wildcards."""


async def keep_verbatim(expand, item, *arguments):
    return str(item) if isinstance(item, Verbatim) else await expand(item, *arguments)


def escape_for_script(render_json, *arguments, **options):
    """Labels, params and file names go into a <script>, which a </script> in them would end."""
    return render_json(*arguments, **options).replace("<", r"\u003c")


wrap("snakemake.report", "expand_report_argument", keep_verbatim)
wrap("snakemake.report.html_reporter.data", "render_results", escape_for_script)
wrap("snakemake.report.html_reporter.data", "render_rules", escape_for_script)

# This workflow has no path variables, so a <word> in a path is part of a file's name.
wrap("snakemake.pathvars:Pathvars", "apply", lambda apply, pathvars, path: path)
