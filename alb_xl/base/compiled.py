"""Kernels: plain Python in the subset that numba compiles, with no allocation, and their cache."""

import hashlib
import inspect
import math
import os
import sys
import time
from collections.abc import Callable, Sequence
from functools import cached_property, partial, wraps
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Annotated, Any, ClassVar, ParamSpec, TypeVar, get_args

import numpy as np
from platformdirs import user_cache_path

from alb_xl.base.clock import Clock

# Numpy arrays, or for uncompiled runs memoryviews of them, with their dimensions and type.
Row = Annotated[Any, 1, np.int64]
Reals = Annotated[Any, 1, np.float64]
Grid = Annotated[Any, 2, np.int64]
RealGrid = Annotated[Any, 2, np.float64]
Flags = Annotated[Any, 2, np.uint8]

SMALL_LINE = 30
# How long a small line runs uncompiled: about what loading takes, or a part of what compiling does.
_LOAD_SECONDS = 0.7
_COMPILE_SECONDS = 5
_CACHE_PLACE = "alb_xl.base.cache_place.InOwnFolder"
COMPILING = "Preparing the fast search. This happens once, and is outside the time limit."

# The Windows installer brings the kernels ready made, for any processor that Windows 10 runs on.
PRECOMPILED = Path(__file__).with_name("precompiled")
ANY_PROCESSOR = {"NUMBA_CPU_NAME": "x86-64-v2", "NUMBA_CPU_FEATURES": ""}

Function = Callable[..., Any]
Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
_known_to_numba: set[ModuleType] = set()


def cache_root() -> Path:
    """Return the folder for what alb-xl can always make again."""
    return user_cache_path("alb-xl", appauthor=False)


class NoNumbaError(Exception):
    """numba has just failed to load. `Kernel.failure` says why."""


def even_without_numba(solve: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Start a solve again if numba fails to load. It then takes the integer models."""

    @wraps(solve)
    def attempt(*arguments: Arguments.args, **named: Arguments.kwargs) -> Answer:
        try:
            return solve(*arguments, **named)
        except NoNumbaError:
            return solve(*arguments, **named)

    return attempt


class Kernel:
    """Some modules of plain Python that numba compiles.

    Each entry point is compiled for the types that it declares.
    """

    failure: ClassVar[str] = ""  # why numba does not load, once that is known

    def __init__(self, modules: Sequence[ModuleType], entry_points: Sequence[Function]) -> None:
        self._modules, self._entry_points = modules, entry_points
        self._compiled: dict[Function, Any] = {}
        self.plain_seconds = 0.0  # for which it has run uncompiled

    def __call__(self, function: Function, *arguments: Any) -> Any:
        return self._compiled[function](*arguments)

    @property
    def is_loaded(self) -> bool:
        """Whether the compiled code is in memory."""
        return bool(self._compiled)

    @property
    def is_cached(self) -> bool:
        """Whether the compiled code is on the disk."""
        return len(list(self.folder.glob("*.nbc"))) >= len(self._entry_points)

    @cached_property
    def folder(self) -> Path:
        """The place of the compiled code, which is named for all that it depends on.

        Numba itself would notice a change only in the file of the function that is called.
        """
        sources = "".join(map(inspect.getsource, self._modules))
        facts = f"{sources} {version('numba')} {sys.version_info[:2]}"
        root = PRECOMPILED if PRECOMPILED.is_dir() else cache_root()
        return root / f"search-{hashlib.sha256(facts.encode()).hexdigest()[:16]}"

    def load(self, clock: Clock) -> None:
        """Compile, or fetch from the cache. The clock stands still meanwhile."""
        if self._compiled:
            return
        with clock.paused(None):
            _import_numba()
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
        ours = {"CACHE_DIR": str(self.folder), "CACHE_LOCATOR_CLASSES": _CACHE_PLACE}
        users_own = {name: getattr(numba.config, name) for name in ours}
        vars(numba.config).update(ours)
        try:
            for function in self._entry_points:
                hints = inspect.signature(function).parameters.values()
                types = tuple(numba.typeof(_example(each.annotation)) for each in hints)
                compile_it = partial(numba.njit, types, nogil=True, **options)
                try:
                    compiled[function] = compile_it(cache=True)(function)
                except Exception:  # nowhere to write, or a damaged file, which can fail in any way
                    compiled[function] = compile_it()(function)
        finally:
            vars(numba.config).update(users_own)
        return compiled


def _import_numba() -> None:
    if PRECOMPILED.is_dir():
        os.environ.update(ANY_PROCESSOR)
    try:
        import numba  # noqa: F401
    except (ImportError, OSError) as error:
        cause = error.__cause__ or error.__context__ or error  # numba's own message is a page long
        Kernel.failure = " ".join(str(cause).split())[:150].rstrip(".") or type(error).__name__
        raise NoNumbaError(Kernel.failure) from error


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
        self._is_small = task_count <= SMALL_LINE

    def load(self) -> None:
        """Compile now, since threads are about to share the work."""
        if not self.kernel.failure:
            self.kernel.load(self._clock)

    def __call__(self, function: Function, *arguments: Any) -> Any:
        kernel = self.kernel
        spent = kernel.plain_seconds if self._is_small else math.inf
        if not (kernel.is_loaded or kernel.failure) and (
            spent > _COMPILE_SECONDS or (spent > _LOAD_SECONDS and kernel.is_cached)
        ):
            kernel.load(self._clock)
        if kernel.is_loaded:
            return kernel(function, *arguments)
        started = time.perf_counter()
        outcome = function(*map(for_python, arguments))
        kernel.plain_seconds += time.perf_counter() - started
        return outcome


def for_python(value: Any) -> Any:
    """Wrap arrays in memoryviews, which give plain Python its own integers and so run faster."""
    if isinstance(value, tuple):
        return type(value)(*map(for_python, value))
    return memoryview(value) if isinstance(value, np.ndarray) else value  # type: ignore[arg-type]
