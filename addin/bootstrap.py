"""What the double-click scripts run. It needs nothing but Python: alb-xl is not installed yet."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from check_python import problem

PROJECT = Path(__file__).resolve().parent.parent

Runner = Callable[[Sequence["str | Path"]], int]


def environment(platform: str = sys.platform) -> Path:
    """The private environment, in a folder of the user's own."""
    if platform == "win32":
        return Path(os.environ["LOCALAPPDATA"], "alb-xl", "env")
    return Path.home() / "Library" / "Application Support" / "alb-xl" / "env"


def python_in(folder: Path, platform: str = sys.platform) -> Path:
    return folder / "Scripts" / "python.exe" if platform == "win32" else folder / "bin" / "python"


def unfit() -> str:
    """Why this Python will not do, if it will not."""
    note = PROJECT / "wheels" / "python.txt"
    wanted, own = note.read_text() if note.exists() else "", "{}.{}".format(*sys.version_info)
    if wanted not in ("", own):
        return f"This bundle is for Python {wanted}, and this is {own}. Install Python {wanted}."
    return problem()


def keep_own_gen_py(folder: Path) -> None:
    """With this folder, pywin32 leaves alone the one in TEMP, which other programs may damage."""
    if (package := folder / "Lib" / "site-packages" / "win32com").is_dir():
        (package / "gen_py").mkdir(exist_ok=True)
        (package / "gen_py" / "__init__.py").touch()


def install(folder: Path, run: Runner = subprocess.call) -> str | None:
    """Install or upgrade. Returns what went wrong, if anything."""
    if why_not := unfit():
        return why_not
    bundled = next(PROJECT.glob("wheels/alb_xl-*.whl"), None)
    if not (bundled or (PROJECT / "pyproject.toml").is_file()):
        return "Unpack the whole download first, and run the installer from its addin folder."
    python = python_in(folder)
    same = f"import pip, sys; sys.exit(sys.version != {sys.version!r})"
    works = python.exists() and run([python, "-c", same]) == 0
    if not works and run([sys.executable, "-m", "venv", "--clear", folder]):
        return f'Python could not set up the folder "{folder}". Close Excel, and try again.'
    pip: list[str | Path] = [python, "-m", "pip", "install", "--no-deps"]
    pip += ["--no-index", "--find-links", bundled.parent] if bundled else []
    libraries: list[str | Path] = [
        "--only-binary=:all:",
        "-r",
        PROJECT / "addin" / "requirements.txt",
    ]
    if run([*pip, *libraries]) or run([*pip, "--force-reinstall", bundled or PROJECT]):
        source = "the bundle is for this kind of computer" if bundled else "the internet is reached"
        return f"alb-xl could not be installed. Close Excel, check that {source}, and try again."
    keep_own_gen_py(folder)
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
    if sys.argv[1:] == ["check"]:
        sys.exit(unfit() or None)
    sys.exit((remove if sys.argv[1:] == ["remove"] else install)(environment()))
