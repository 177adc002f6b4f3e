"""Pack the installer with every library, for PCs that reach no package index.

python addin/bundle.py alb-xl.zip [--for windows] [--python 3.13]
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pip._vendor.packaging.requirements import Requirement  # so that a bare Python will do

PROJECT = Path(__file__).resolve().parent.parent
# What requirements.txt calls each kind of computer, and the tags of the wheels that it takes.
COMPUTERS = {
    "windows": ("win32", "AMD64", ["win_amd64"]),
    "mac": ("darwin", "arm64", ["macosx_14_0_arm64"]),
    "intel-mac": ("darwin", "x86_64", ["macosx_13_0_x86_64"]),
    "linux": (
        "linux",
        "x86_64",
        [f"manylinux_2_{glibc}_x86_64" for glibc in range(17, 35)] + ["manylinux2014_x86_64"],
    ),
}


def pins(computer: str, python: str) -> list[str]:
    """pip would judge the markers by the computer that it runs on, so they are judged here."""
    system, processor, _ = COMPUTERS[computer]
    facts = {"sys_platform": system, "platform_machine": processor}
    facts |= {"python_version": python, "python_full_version": f"{python}.0"}
    lines = (PROJECT / "addin" / "requirements.txt").read_text().splitlines()
    wanted = (Requirement(line) for line in lines if line and not line.startswith("#"))
    return [f"{r.name}{r.specifier}" for r in wanted if not r.marker or r.marker.evaluate(facts)]


def bundle(archive: Path, computer: str, python: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "alb-xl")
        for part in ("addin", "docs"):
            shutil.copytree(PROJECT / part, folder / part, ignore=shutil.ignore_patterns("__*"))
        for part in ("README.md", "LICENSE"):
            shutil.copy(PROJECT / part, folder)
        pip, wheels = [sys.executable, "-m", "pip", "--quiet"], folder / "wheels"
        target = [
            f"--python-version={python}",
            *(f"--platform={t}" for t in COMPUTERS[computer][2]),
        ]
        download = ["download", "--no-deps", "--only-binary=:all:", *target, f"--dest={wheels}"]
        subprocess.run([*pip, *download, *pins(computer, python)], check=True)
        subprocess.run([*pip, "wheel", "--no-deps", f"--wheel-dir={wheels}", PROJECT], check=True)
        (wheels / "python.txt").write_text(python)
        shutil.move(shutil.make_archive(str(folder), "zip", scratch, folder.name), archive)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="the .zip to write")
    parser.add_argument("--for", dest="computer", choices=COMPUTERS, default="windows")
    parser.add_argument("--python", default="3.13", help="the version on those PCs")
    given = parser.parse_args()
    bundle(given.archive, given.computer, given.python)
    print(f"Wrote {given.archive}. Unpack it on a PC with Python {given.python}.")
