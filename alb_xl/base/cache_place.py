"""Tells numba where one kernel's compiled code is, wherever and however its source is found."""

from numba import config
from numba.core.caching import UserProvidedCacheLocator


class InOwnFolder(UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps the code in numba's CACHE_DIR itself, which is already named for the source.

    numba would add a hash of the source's path. Windows spells one path in several ways, and the
    installer's kernels were compiled on another computer.
    """

    def __init__(self, function: object, source: str) -> None:
        super().__init__(function, source)
        self._folder = config.CACHE_DIR

    def get_cache_path(self) -> str:
        """Return the folder for the compiled code."""
        return str(self._folder)

    def get_source_stamp(self) -> int:
        """Return a constant, since the folder's name already changes with the source."""
        return 0
