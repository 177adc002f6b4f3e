"""The copy on this computer of a file that Excel names by its OneDrive or SharePoint address."""

import itertools
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

_LIBRARIES = r"Software\SyncEngines\Providers\OneDrive"
# Earlier releases stored an address as if it were a path, behind the current folder.
_ADDRESS = re.compile(r"(?i)(?:^|[\\/])https?:[\\/]+(.*)")


def address_parts(place: str) -> list[str]:
    """Return the host, the folders and the name of a web address, or nothing for a path."""
    found = _ADDRESS.search(place)
    return re.split(r"[\\/]+", unquote(found[1]).rstrip("\\/")) if found else []


def file_name(place: str) -> str:
    """Return the name at the end of a path or a web address, from any kind of computer."""
    return (address_parts(place) or re.split(r"[\\/]", place))[-1]


def local_copy(address: str) -> Path | None:
    """Return the synced file, or None if there is none or if several could be meant.

    A synced folder may stand for any folder of its library, so each end of the address is tried,
    from the longest.
    """
    parts = address_parts(address)
    if any(part == ".." or ":" in part for part in parts[1:]):
        return None
    folders = _folders_for(parts)
    for start in range(1, len(parts)):
        places = {folder.joinpath(*parts[start:]) for folder in folders}
        if found := [place for place in places if place.is_file()]:
            return found[0] if len(found) == 1 else None
    return None


def _folders_for(parts: list[str]) -> list[Path]:
    """Return the synced folders that may hold an address."""
    folded = [part.casefold() for part in parts]
    folders = []
    for library, folder in _synced_libraries():
        beginning = [part.casefold() for part in address_parts(library)]
        if beginning and folded[: len(beginning)] == beginning:
            folders.append(folder)
    if folders:
        return folders
    cloud = Path.home() / "Library" / "CloudStorage"  # a Mac does not say which folder is whose
    if folded[0] == "d.docs.live.net":
        return [*_named_by("OneDriveConsumer"), cloud / "OneDrive-Personal"]
    if "-my.sharepoint." in folded[0]:
        drives = [each for each in cloud.glob("OneDrive-*") if each.name != "OneDrive-Personal"]
        return [*_named_by("OneDriveCommercial"), *drives]
    site = _letters(parts[2]) if len(parts) > 2 else ""
    libraries = cloud.glob("OneDrive-SharedLibraries-*/*")  # each is named "Site - Library"
    return [each for each in libraries if _letters(each.name.rpartition(" - ")[0]) == site]


def _named_by(variable: str) -> list[Path]:
    return [Path(os.environ[variable])] if os.environ.get(variable) else []


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name)).casefold()


def _synced_libraries() -> Iterator[tuple[str, Path]]:
    """Yield the address and the folder of each library that OneDrive for Windows keeps."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _LIBRARIES) as libraries:
            for index in itertools.count():  # until there is no such key
                name = winreg.EnumKey(libraries, index)
                with suppress(OSError), winreg.OpenKey(libraries, name) as library:
                    address, _ = winreg.QueryValueEx(library, "UrlNamespace")
                    folder, _ = winreg.QueryValueEx(library, "MountPoint")
                    yield address, Path(folder)
    yield from ()
