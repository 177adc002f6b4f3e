"""Putting the add-in where Excel finds it, and taking it away. No step needs an administrator."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from alb_xl.base import compiled
from alb_xl.base.shipped import shipped
from alb_xl.errors import InputError
from alb_xl.excel import policies
from alb_xl.excel.build import ADDIN_FILE, NAME, build_addin
from alb_xl.excel.doctor import NUMBA_CURE
from alb_xl.excel.first_click import rehearse
from alb_xl.excel.log import log_failure, log_folder
from alb_xl.kernels import load_and_try

Say = Callable[[str], None]


class Locations(NamedTuple):
    """`scripts` is the folder through which Excel for Mac starts Python."""

    addin: Path
    scripts: Path | None
    stored: tuple[Path, ...]  # all else that alb-xl may have stored

    @classmethod
    def on(
        cls, platform: str, home: Path, roaming: Path, own_folders: tuple[Path, ...]
    ) -> "Locations":
        """Return the locations on one kind of computer."""
        if platform == "win32":
            startup = roaming / "Microsoft" / "Excel" / "XLSTART"
            return cls(startup / ADDIN_FILE, None, (home / f".{NAME}", *own_folders))
        if platform != "darwin":
            raise InputError(
                'Excel runs on Windows and macOS only. Here, use "alb-xl solve", which '
                "needs no add-in."
            )
        library = home / "Library"
        office = library / "Group Containers" / "UBF8T346G9.Office" / "User Content.localized"
        return cls(
            office / "Startup.localized" / "Excel" / ADDIN_FILE,
            library / "Application Scripts" / "com.microsoft.Excel",
            (
                library / "Containers" / "com.microsoft.Excel" / "Data" / f"{NAME}.conf",
                *own_folders,
            ),
        )

    @classmethod
    def here(cls) -> "Locations":
        """Return the locations on this computer."""
        roaming = Path(os.environ.get("APPDATA", Path.home() / "AppData" / "Roaming"))
        stored = compiled.cache_root(), log_folder(), user_data_path("alb-xl", appauthor=False)
        return cls.on(sys.platform, Path.home(), roaming, stored)


def scripts(places: Locations, interpreter: str = sys.executable) -> dict[Path, bytes]:
    """Return the content of each script that a Mac needs, by its path."""
    return {
        places.scripts / name: (shipped("addin") / name)
        .read_text("ascii")
        .replace("@PYTHON@", shlex.quote(interpreter))
        .encode()
        for name in (f"{NAME}.applescript", f"{NAME}.sh")
        if places.scripts
    }


def refuse_unfit_python() -> None:
    """Raise if Excel could not work with this Python."""
    if problem := runpy.run_path(str(shipped("addin") / "check_python.py"))["problem"]():
        raise InputError(problem)


def _refusal(path: Path, error: OSError) -> InputError:
    return InputError(f'"{path}" cannot be changed: {error.strerror}. Close Excel, and try again.')


def _replace(path: Path, content: bytes) -> None:
    """Write a file whole or not at all. Excel would open a draft that was left in its folder."""
    draft = path.parent.parent / f".{path.name}.new"
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def install(places: Locations, say: Say, interpreter: str = sys.executable) -> None:
    """Install the add-in.

    Installing again replaces every file, which is how an upgrade takes effect.
    Those files come last, so that a failure before leaves the old add-in as it was.
    """
    refuse_unfit_python()
    try:
        load_and_try(say)
    except compiled.NoNumbaError as error:
        say(f"Warning: the fast search does not load ({error}). {NUMBA_CURE}")
    policies.leave_for_excel(found := list(policies.obstacles()))
    for obstacle in found:
        say(f"Warning: {obstacle.cause}. {obstacle.cure}")
    try:
        rehearse()
    except (ImportError, OSError) as error:
        log_failure(at_start=True)
        raise InputError(f"A library does not load ({error}). Run alb-xl doctor.") from None
    files = {places.addin: build_addin(interpreter)} | scripts(places, interpreter)
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            _replace(path, content)
        except OSError as error:
            raise _refusal(path, error) from None
    say(f"Installed {places.addin}\nRestart Excel, and look for the alb-xl tab.")


def remove(places: Locations, say: Say) -> None:
    """Remove the add-in and what it has stored. The user's workbooks stay."""
    for path in (places.addin, *scripts(places), *filter(Path.is_file, places.stored)):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise _refusal(path, error) from None
    policies.leave_for_excel([])
    say("Removed the add-in, and all that alb-xl had stored.")
    for folder in places.stored:
        if sys.platform == "win32" and Path(sys.prefix).is_relative_to(folder):
            _remove_after_exit(folder)
        else:
            shutil.rmtree(folder, ignore_errors=True)


def _remove_after_exit(folder: Path) -> None:
    """Windows will not delete a running program, so the Python that ours was made from does it."""
    later = (
        "import shutil, sys, time; time.sleep(3); shutil.rmtree(sys.argv[1], ignore_errors=True)"
    )
    subprocess.Popen([Path(sys.base_prefix) / "python.exe", "-c", later, folder], cwd=Path.home())
