"""The option that every command with a figure shares."""

import click


def _use(context: click.Context, _option: click.Parameter, name: str) -> None:
    if name != "report":  # Matplotlib is slow to import, and most calls draw nothing
        from propellers.report import style

        context.with_resource(style.using(name))


FIGURE_STYLE = click.option(
    "--figure-style",
    type=click.Choice(["report", "journal", "talk"]),
    default="report",
    expose_value=False,
    callback=_use,
    help="For a journal or a talk, the figure has no titles or banners.",
)
