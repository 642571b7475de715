"""The `propellers` command."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

import click

from propellers.errors import InputError, UnphysicalRunError
from propellers.terminal import error_line, say

COMMANDS = (
    "init",
    "simulate",
    "plot",
    "status",
    "store",
    "diagonalize",
    "fit",
    "predict",
    "validate",
    "convert",
    "job",
)


class _LazyGroup(click.Group):
    """Imports only the command that is asked for: the others' libraries take seconds to load."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return getattr(import_module(f"propellers.cli.{cmd_name}"), cmd_name)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="propellers")
def cli() -> None:
    """Simulate propeller moonlets, and test a series for a random walk."""


@contextmanager
def one_line_errors() -> Iterator[None]:
    """Exit without a traceback: with status 2 on a refusal, and 1 if the work itself failed."""
    try:
        yield
        return
    except click.exceptions.NoArgsIsHelpError as error:
        say(error.format_message())
        sys.exit(2)
    except click.Abort:
        sys.exit(130)
    except click.ClickException as error:
        line, status = error_line(error.format_message()), 2
    except InputError as error:
        line, status = error_line(error), 2
    except (UnphysicalRunError, OSError) as error:
        line, status = error_line(error), 1
    say(line)
    sys.exit(status)


def main() -> None:
    with one_line_errors():
        sys.exit(cli.main(prog_name="propellers", standalone_mode=False))
