"""Speaking to the user, for the commands and the workflow alike."""

import click


def say(message: str) -> None:
    """Tell the user something, on stderr, so that stdout holds only results."""
    click.echo(message, err=True)


def error_line(error: Exception | str) -> str:
    """A failure as the one line that the user sees."""
    message = str(error)
    if isinstance(error, OSError) and error.filename:
        message = f"{error.filename}: {error.strerror}"
    return "error: " + " ".join(line.strip() for line in message.splitlines())


def duration_text(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds / 60:.0f} min" if seconds >= 100 else f"{seconds:.0f} s"
