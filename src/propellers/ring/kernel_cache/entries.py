"""One file for each kernel and signature, named by all that decides its machine code.

This stands in for numba's cache, which goes by a file's path and lets processes compile the same
kernel at once. It is the only module that uses the private parts of numba's dispatcher.
"""

import hashlib
import itertools
import os
import pickle
import secrets
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import bytecode, serialize, sigutils, types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock

from propellers.io.locks import exclusive_lock
from propellers.ring.kernel_cache.activity import compiling
from propellers.ring.kernel_cache.folder import cache_folder
from propellers.ring.kernel_cache.sources import source_hash

_COMPILER_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")
_CHECKSUM_BYTES = hashlib.sha256().digest_size

# numba tells closures of one name apart by a serial number. If every process counted from 1, two
# kernels that different processes compiled could give the same symbol to different code.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(60))


def cached(dispatcher: Any) -> Any:
    """Make a function that `numba.jit` returned keep its machine code on disk."""
    function = getattr(dispatcher, "py_func", None)  # there is none under NUMBA_DISABLE_JIT
    if function is not None and os.path.isfile(function.__code__.co_filename):
        dispatcher._cache = _KernelCache(dispatcher)
        dispatcher.compile = dispatcher._cache.compile
    return dispatcher


class _KernelCache(NullCache):
    def __init__(self, dispatcher: Any) -> None:
        self._function = dispatcher.py_func
        self._compile = dispatcher.compile
        # Read now: by the first call, the files may no longer be those that were imported.
        self._source = source_hash(Path(self._function.__code__.co_filename))
        self._until_compiled: list[ExitStack] = []

    def compile(self, signature: Any) -> Any:
        """numba's own, which calls `load_overload`, and on a miss compiles and saves."""
        with global_compiler_lock, ExitStack() as stack:
            self._until_compiled.append(stack)
            stack.callback(self._until_compiled.pop)
            return self._compile(signature)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        path = self._path(signature, context.codegen())
        if path and (result := _load(path, context)):
            return result
        self._until_compiled[-1].enter_context(compiling())
        if path is None:
            return None
        with suppress(OSError):
            self._until_compiled[-1].enter_context(exclusive_lock(path, wait=True))
        return _load(path, context)  # whoever held the lock may have compiled it

    def save_overload(self, signature: Any, result: Any) -> None:
        path = self._path(signature, result.codegen)
        # Code that holds an address is of no use to another process.
        if path and not result.library.has_dynamic_globals:
            with suppress(OSError):  # a full cache is no reason to stop a run
                _save(path, serialize.dumps(result._reduce()))

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        if (folder := cache_folder()) is None:
            return None
        function = self._function
        arguments, returned = sigutils.normalize_signature(signature)
        key = (
            self._source,
            function.__module__,
            function.__qualname__,
            function.__code__.co_code,
            serialize.dumps([cell.cell_contents for cell in function.__closure__ or ()]),
            [_describe(each) for each in (*arguments, returned)],
            codegen.magic_tuple(),  # the system, and the processor's name and features
            (sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__),
            [repr(getattr(numba.config, name, None)) for name in _COMPILER_SETTINGS],
        )
        digest = hashlib.sha256(repr(key).encode()).hexdigest()
        return folder / f"{function.__name__}-{digest[:32]}.kernel"


def _describe(kind: Any) -> Any:
    """A numba type's own name leaves out the fields of a named tuple."""
    members = [_describe(member) for member in getattr(kind, "types", ())]
    if isinstance(kind, types.BaseNamedTuple):
        named = kind.instance_class  # type: ignore[attr-defined]
        return named.__module__, named.__qualname__, named._fields, members
    return members if isinstance(kind, types.BaseTuple) else str(kind)


def _load(path: Path, context: Any) -> Any:
    """None if the entry is missing or damaged. Damaged machine code would crash, or worse."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if checksum != hashlib.sha256(payload).digest():
        return None
    try:
        parts = pickle.loads(payload)
    except (ImportError, AttributeError):  # it names a type that has since moved
        return None
    return CompileResult._rebuild(context, *parts)


def _save(path: Path, payload: bytes) -> None:
    # A scratch name of its own, since a file system without locks lets two writers in.
    scratch = path.with_name(f".{path.name}.{secrets.token_hex(8)}")
    try:
        scratch.write_bytes(hashlib.sha256(payload).digest() + payload)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
