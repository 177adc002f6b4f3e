"""Runs the kernel: as plain Python while that is quicker than loading numba, then compiled."""

import hashlib
import inspect
import math
import time
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.search import kernel, loads, pruning, tables, tree

_MODULES = (tables, tree, pruning, loads, kernel)
SMALL_LINE = 30
# How long a small line runs uncompiled: about what loading takes, or a part of what compiling does.
_LOAD_SECONDS = 0.7
_COMPILE_SECONDS = 5
COMPILING = "Preparing the fast search. This happens once, and is outside the time limit."

_compiled: dict[Callable[..., Any], Any] = {}


def cache_root() -> Path:
    return user_cache_path("alb-xl", appauthor=False)


@cache
def _cache_folder() -> Path:
    """Outside the package, which may be read-only. Named for everything that the code depends on.

    Numba itself would notice a change only in the file of the function that is called.
    """
    sources = "".join(inspect.getsource(module) + str(module.__file__) for module in _MODULES)
    digest = hashlib.sha256((sources + version("numba")).encode()).hexdigest()
    return cache_root() / f"search-{digest[:16]}"


def is_cached() -> bool:
    return len(list(_cache_folder().glob("*/*.nbc"))) >= len(_examples())


def _examples() -> dict[Callable[..., Any], tuple[Any, ...]]:
    """The kernel's entry points, each with arguments of the right types."""
    row, grid, flags = np.zeros(1, np.int64), np.zeros((1, 1), np.int64), np.zeros((1, 1), np.uint8)
    grids = dict.fromkeys(("amounts", "amount_caps", "places", "weights", "nodes", "reach"), grid)
    special = grids | {"dominators": flags}

    def example(kind: Any) -> Any:
        fields = kind.__annotations__.items()
        return kind(*(0 if hint is int else special.get(name, row) for name, hint in fields))

    problem, memory, workspace = map(example, (tables.Problem, tables.Tree, tables.Workspace))
    return {
        kernel.advance: (problem, memory, workspace, 0),
        pruning.find_tails: (problem, flags),
        tree.reindex: (memory, True),
    }


def load(clock: Clock) -> None:
    """Compile the kernel, or fetch it from the cache. The clock stands still meanwhile."""
    if _compiled:
        return
    with clock.paused(None):
        cached = is_cached()
    with clock.paused(None if cached else COMPILING):
        _compiled.update(_compile())


def _compile() -> dict[Callable[..., Any], Any]:
    import numba
    from numba.extending import register_jitable

    # The kernel allocates nothing, so counting references to its arrays would be pure cost.
    options = {"_nrt": False, "error_model": "numpy"}
    for module in _MODULES:
        for _, helper in inspect.getmembers(module, inspect.isfunction):
            if helper.__module__ == module.__name__:
                register_jitable(forceinline=True, **options)(helper)
    compiled = {}
    users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_cache_folder())
    try:
        for function, arguments in _examples().items():
            signature = tuple(map(numba.typeof, arguments))
            try:
                compiled[function] = numba.njit(signature, cache=True, nogil=True, **options)(
                    function
                )
            except (RuntimeError, OSError):  # nowhere to write
                compiled[function] = numba.njit(signature, nogil=True, **options)(function)
    finally:
        numba.config.CACHE_DIR = users_own
    return compiled


class Runner:
    """Either way the kernel takes the same steps, so the answer does not depend on which ran."""

    def __init__(self, task_count: int, clock: Clock) -> None:
        self._clock = clock
        self._plain_seconds = 0.0 if task_count <= SMALL_LINE else math.inf

    @property
    def compiled(self) -> bool:
        return bool(_compiled)

    def __call__(self, function: Callable[..., Any], *arguments: Any) -> Any:
        spent = self._plain_seconds
        if not _compiled and (spent > _COMPILE_SECONDS or (spent > _LOAD_SECONDS and is_cached())):
            load(self._clock)
        if _compiled:
            return _compiled[function](*arguments)
        started = time.perf_counter()
        outcome = function(*map(for_python, arguments))
        self._plain_seconds += time.perf_counter() - started
        return outcome


def for_python(value: Any) -> Any:
    """Memoryviews hand out Python's own integers, several times as fast as numpy's."""
    if isinstance(value, tuple):
        return type(value)(*map(for_python, value))
    return memoryview(value) if isinstance(value, np.ndarray) else value  # type: ignore[arg-type]
