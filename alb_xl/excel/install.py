"""Putting the add-in where Excel finds it, and taking it away. No step needs an administrator."""

import contextlib
import ctypes
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from alb_xl.errors import InputError
from alb_xl.excel.build import ADDIN_FILE, NAME, build_addin, xlwings_file
from alb_xl.excel.log import log_folder
from alb_xl.solve.clock import Clock
from alb_xl.solve.search import compiler

Say = Callable[[str], None]


class Places(NamedTuple):
    """`script` is the AppleScript through which Excel for Mac starts Python."""

    addin: Path
    config: Path
    script: Path | None
    encoding: str  # in which VBA reads the config
    own_folders: tuple[Path, ...]

    @classmethod
    def on(
        cls, platform: str, home: Path, roaming: Path, own_folders: tuple[Path, ...]
    ) -> "Places":
        if platform == "win32":
            config = home / f".{NAME}" / f"{NAME}.conf"
            startup = roaming / "Microsoft" / "Excel" / "XLSTART"
            encoding = "mbcs" if sys.platform == "win32" else "cp1252"
            return cls(startup / ADDIN_FILE, config, None, encoding, (config.parent, *own_folders))
        if platform != "darwin":
            raise InputError(
                'Excel runs on Windows and macOS only. Here, use "alb-xl solve", which '
                "needs no add-in."
            )
        library = home / "Library"
        office = library / "Group Containers" / "UBF8T346G9.Office" / "User Content.localized"
        return cls(
            office / "Startup.localized" / "Excel" / ADDIN_FILE,
            library / "Containers" / "com.microsoft.Excel" / "Data" / f"{NAME}.conf",
            library / "Application Scripts" / "com.microsoft.Excel" / f"{NAME}.applescript",
            "mac_roman",
            own_folders,
        )

    @classmethod
    def here(cls) -> "Places":
        roaming = Path(os.environ.get("APPDATA", Path.home() / "AppData" / "Roaming"))
        own = compiler.cache_root(), log_folder(), user_data_path("alb-xl", appauthor=False)
        return cls.on(sys.platform, Path.home(), roaming, own)


def config_text(places: Places, interpreter: str) -> bytes:
    key = "INTERPRETER_MAC" if places.script else "INTERPRETER_WIN"
    for spelling in (interpreter, _short_path(interpreter)):
        settings = {key: spelling, "USE UDF SERVER": "True", "ADD_WORKBOOK_TO_PYTHONPATH": "false"}
        text = "".join(
            f'"{name}","{value}"{"" if places.script else chr(13)}\n'
            for name, value in settings.items()
        )
        with contextlib.suppress(UnicodeError):
            if (encoded := text.encode(places.encoding)).decode(places.encoding) == text:
                return encoded
    raise InputError(
        f'Excel cannot read the letters in "{interpreter}". Install alb-xl in a folder with '
        "a plainer name."
    )


def _short_path(path: str) -> str:
    """Windows has a second name in plain letters for most paths."""
    buffer = ctypes.create_unicode_buffer(1024)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(path, buffer, len(buffer))
    return buffer.value or path


def _refusal(path: Path, error: OSError) -> InputError:
    return InputError(f'"{path}" cannot be changed: {error.strerror}. Close Excel, and try again.')


def install(places: Places, say: Say, interpreter: str = sys.executable) -> None:
    """Installing again replaces all three files, which is how an upgrade takes effect."""
    files = {places.addin: build_addin(), places.config: config_text(places, interpreter)}
    if places.script:
        files[places.script] = xlwings_file(
            f"xlwings-{version('xlwings')}.applescript"
        ).read_bytes()
    for path, content in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise _refusal(path, error) from None
    compiler.load(Clock.start(1, say))
    say(f"Installed {places.addin}\nRestart Excel, and look for the alb-xl tab.")


def remove(places: Places, say: Say) -> None:
    """The user's workbooks stay."""
    for path in filter(None, (places.addin, places.config, places.script)):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise _refusal(path, error) from None
    say("Removed the add-in, its settings, and all that alb-xl had stored.")
    for folder in places.own_folders:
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
