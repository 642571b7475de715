"""A config file's values, read as they were meant."""

import re
from pathlib import Path
from typing import Any

import yaml

from propellers.errors import InputError
from propellers.io.tables.decoding import decode, read_bytes

# YAML 1.1 also reads 010 as 8, 1:30 as 90, `no` as false and 2031-06-01 as a date. Here these stay
# text, which the config's models turn into whatever their key takes.
_PLAIN_VALUES = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9]\d*|0x[\da-fA-F]+)",
    "float": r"[-+]?(\d+\.\d*|\.\d+)([eE][-+]?\d+)?",
    "merge": r"<<",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {
        None: [
            (f"tag:yaml.org,2002:{kind}", re.compile(f"({pattern})$", re.ASCII))
            for kind, pattern in _PLAIN_VALUES.items()
        ]
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        """Refuses a repeated key, where YAML would silently drop the first."""
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"the key {key.value} is repeated", problem_mark=key.start_mark
                )
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_yaml(path: str | Path) -> dict[str, Any]:
    """The unchecked keys and values of a config file, or an InputError that names its line."""
    text = decode(str(path), read_bytes(Path(path))).replace("\xa0", " ")  # as a web page has it
    try:
        values = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {error.problem}") from error
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: not a YAML text file") from error
    if not isinstance(values, dict | None):
        raise InputError(f"{path}: must hold `key: value` lines")
    return values or {}
