"""Paths on the command line."""

from typing import Any

import click

from propellers.io.paths import user_path


class UserPath(click.Path):
    """A `Path`, with `~` expanded. A shell leaves that to us within quotes and after `=`."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(user_path(value), param, ctx)
