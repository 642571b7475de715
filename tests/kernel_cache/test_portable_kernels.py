"""The kernels must compile on any processor, though the tests run on one."""

import re
from pathlib import Path

import propellers

_ONE_PROCESSOR_ONLY = re.compile(r"llvm\.(x86|aarch64|arm|ppc)\.|InlineAsm|\.asm\(|_reg\(")


def test_no_kernel_names_an_instruction_of_one_processor():
    files = list(Path(propellers.__path__[0]).rglob("*.py"))
    assert any("llvm." in path.read_text() for path in files)
    assert [path for path in files if _ONE_PROCESSOR_ONLY.search(path.read_text())] == []
