"""How large a table may be. Each reader checks this before the slow work of parsing."""

from propellers.errors import InputError

MAX_FILE_BYTES = 200_000_000  # also once unpacked
MAX_ROWS = 1_000_000


def check_bytes(path: str, count: int) -> None:
    if count > MAX_FILE_BYTES:
        raise InputError(f"{path}: holds more than the limit of {MAX_FILE_BYTES // 10**6} MB")


def check_rows(path: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{path}: has more than the limit of {MAX_ROWS} rows")
