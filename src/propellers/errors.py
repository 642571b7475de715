"""The errors that reach users as one line, without a traceback."""


class InputError(ValueError):
    """A refusal. Its message is one line that names the file, the row and the cause."""


class UnphysicalRunError(RuntimeError):
    """A simulation failed a health check, so it must not become a result."""
