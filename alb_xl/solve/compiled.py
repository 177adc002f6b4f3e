"""Kernels: plain Python in the subset that numba compiles, with no allocation, and their cache."""

import hashlib
import inspect
import math
import os
import time
from collections.abc import Callable, Sequence
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any, get_args

import numpy as np
from platformdirs import user_cache_path

from alb_xl.solve.core.clock import Clock

# Numpy arrays, or for uncompiled runs memoryviews of them, with their dimensions and type.
Row = Annotated[Any, 1, np.int64]
Reals = Annotated[Any, 1, np.float64]
Grid = Annotated[Any, 2, np.int64]
Flags = Annotated[Any, 2, np.uint8]

SMALL_LINE = 30
# How long a small line runs uncompiled: about what loading takes, or a part of what compiling does.
_LOAD_SECONDS = 0.7
_COMPILE_SECONDS = 5
COMPILING = "Preparing the fast search. This happens once, and is outside the time limit."

Function = Callable[..., Any]
_known_to_numba: set[ModuleType] = set()


def cache_root() -> Path:
    return user_cache_path("alb-xl", appauthor=False)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Kernel:
    """The functions of some modules.

    Each entry point is compiled for the types that it declares.
    """

    def __init__(self, modules: Sequence[ModuleType], entry_points: Sequence[Function]) -> None:
        self._modules, self._entry_points = modules, entry_points
        self._compiled: dict[Function, Any] = {}

    def __call__(self, function: Function, *arguments: Any) -> Any:
        return self._compiled[function](*arguments)

    @property
    def is_loaded(self) -> bool:
        return bool(self._compiled)

    @property
    def is_cached(self) -> bool:
        return len(list(self._folder.glob("*/*.nbc"))) >= len(self._entry_points)

    @cached_property
    def _folder(self) -> Path:
        """Outside the package, which may be read-only. Named for all that the code depends on.

        Numba itself would notice a change only in the file of the function that is called.
        """
        sources = "".join(inspect.getsource(each) + str(each.__file__) for each in self._modules)
        digest = hashlib.sha256((sources + version("numba")).encode()).hexdigest()
        return cache_root() / f"search-{digest[:16]}"

    def load(self, clock: Clock) -> None:
        """Compile, or fetch from the cache. The clock stands still meanwhile."""
        if self._compiled:
            return
        with clock.paused(None):
            cached = self.is_cached
        with clock.paused(None if cached else COMPILING):
            self._compiled = self._compile()

    def _compile(self) -> dict[Function, Any]:
        import numba
        from numba.extending import register_jitable

        # A kernel allocates nothing, so counting references to its arrays would be pure cost.
        options = {"_nrt": False, "error_model": "numpy"}
        for module in set(self._modules) - _known_to_numba:
            _known_to_numba.add(module)
            for _, helper in inspect.getmembers(module, inspect.isfunction):
                if helper.__module__ == module.__name__:
                    register_jitable(forceinline=True, **options)(helper)
        compiled = {}
        users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(self._folder)
        try:
            for function in self._entry_points:
                hints = (
                    each.annotation for each in inspect.signature(function).parameters.values()
                )
                types = tuple(numba.typeof(_example(hint)) for hint in hints)
                try:
                    compiled[function] = numba.njit(types, cache=True, nogil=True, **options)(
                        function
                    )
                except (RuntimeError, OSError):  # nowhere to write
                    compiled[function] = numba.njit(types, nogil=True, **options)(function)
        finally:
            numba.config.CACHE_DIR = users_own
        return compiled


def _example(hint: Any) -> Any:
    if hint in (int, float, bool):
        return hint()
    if get_args(hint):
        _, dimensions, kind = get_args(hint)
        return np.zeros((1,) * dimensions, kind)
    return hint(*map(_example, hint.__annotations__.values()))


class Runner:
    """Runs a kernel as plain Python while that is quicker than loading numba, and then compiled.

    Either way it takes the same steps, so the answer does not depend on which ran.
    """

    def __init__(self, kernel: Kernel, task_count: int, clock: Clock) -> None:
        self.kernel, self._clock = kernel, clock
        self._plain_seconds = 0.0 if task_count <= SMALL_LINE else math.inf

    def __call__(self, function: Function, *arguments: Any) -> Any:
        kernel, spent = self.kernel, self._plain_seconds
        if not kernel.is_loaded and (
            spent > _COMPILE_SECONDS or (spent > _LOAD_SECONDS and kernel.is_cached)
        ):
            kernel.load(self._clock)
        if kernel.is_loaded:
            return kernel(function, *arguments)
        started = time.perf_counter()
        outcome = function(*map(for_python, arguments))
        self._plain_seconds += time.perf_counter() - started
        return outcome


def for_python(value: Any) -> Any:
    """Memoryviews hand out Python's own integers, several times as fast as numpy's."""
    if isinstance(value, tuple):
        return type(value)(*map(for_python, value))
    return memoryview(value) if isinstance(value, np.ndarray) else value  # type: ignore[arg-type]
