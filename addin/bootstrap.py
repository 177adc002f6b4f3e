"""What the double-click scripts run. It needs nothing but Python: alb-xl is not installed yet."""

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent

Runner = Callable[[Sequence[str | Path]], int]


def environment(platform: str = sys.platform) -> Path:
    """The private environment, in a folder of the user's own."""
    if platform == "win32":
        return Path(os.environ["LOCALAPPDATA"], "alb-xl", "env")
    return Path.home() / "Library" / "Application Support" / "alb-xl" / "env"


def python_in(folder: Path, platform: str = sys.platform) -> Path:
    return folder / "Scripts" / "python.exe" if platform == "win32" else folder / "bin" / "python"


def install(folder: Path, run: Runner = subprocess.call) -> str | None:
    """Install or upgrade. Returns what went wrong, if anything."""
    if not (PROJECT / "pyproject.toml").is_file():
        return "Unpack the whole download first, and run the installer from its addin folder."
    python = python_in(folder)
    works = python.exists() and run([python, "-m", "pip", "--version"]) == 0
    if not works and run([sys.executable, "-m", "venv", "--clear", folder]):
        return f'Python could not set up the folder "{folder}". Close Excel, and try again.'
    if run([python, "-m", "pip", "install", "--upgrade", PROJECT]):
        return (
            "alb-xl could not be installed. Close Excel, check the internet connection, "
            "and try again."
        )
    if run([python, "-m", "alb_xl", "addin", "install"]):
        return "The add-in was not installed. The message above says why."
    return None


def remove(folder: Path, run: Runner = subprocess.call) -> str | None:
    if not python_in(folder).exists():
        return "alb-xl is not installed here, so there is nothing to remove."
    if run([python_in(folder), "-m", "alb_xl", "addin", "remove"]):
        return "The add-in was not removed. The message above says why."
    return None


if __name__ == "__main__":
    sys.exit((remove if sys.argv[1:] == ["remove"] else install)(environment()))
