"""Build the Windows installer, on Debian: python addin/make_installer.py OUT.exe

It holds a Windows CPython, the pinned libraries, alb-xl and its compiled kernels. Those must be
compiled by that Python, so Wine is set up in a cache folder the first time.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from bootstrap import keep_own_gen_py
from bundle import PROJECT, pins

HERE = PROJECT / "addin"
PYTHON = "3.13"  # as in wine.sh
CACHE = Path(os.environ.get("ALB_WINE") or Path.home() / ".cache" / "alb-xl-wine")
_TOOLS = {
    "makensis": "apt-get install nsis",
    "patchelf": "apt-get install patchelf",
    "micromamba": "see mamba.readthedocs.io",
}
# What nothing of ours runs. Windows has its own ucrtbase.dll, but Wine's lacks a part for numpy.
_NOT_NEEDED = """
    bin conda-meta etc include libs share Scripts Tools pythonw.exe api-ms-* vcamp* vccorlib* vcomp*
    **/*.pdb **/*.lib **/*.pyi **/*.chm **/__pycache__ DLLs/_test* DLLs/_tkinter* DLLs/_sqlite3*
    Library/include Library/lib Library/share Library/ssl Library/bin/*.exe Library/bin/*.pl
    Library/bin/api-ms-* Library/bin/vc* Library/bin/msvcp* Library/bin/concrt* Library/bin/ucrt*
    Library/bin/tcl* Library/bin/tk* Library/bin/sqlite*
    Lib/ensurepip Lib/idlelib Lib/sqlite3 Lib/test Lib/tkinter Lib/turtledemo Lib/venv
    Lib/site-packages/bin Lib/site-packages/pip Lib/site-packages/pip-* Lib/site-packages/adodbapi
    Lib/site-packages/isapi Lib/site-packages/pythonwin Lib/site-packages/**/tests
    Lib/site-packages/win32*/[Dd]emos Lib/site-packages/win32*/test
    Lib/site-packages/matplotlib/mpl-data/sample_data
"""
# With this file beside it, Python reads no PYTHON… variable, no registry and no user's packages.
_SEARCH_PATH = "Lib\nDLLs\n.\nimport site\n"
_ON_START = """import os
import sys

# So that removing alb-xl removes matplotlib's list of fonts too.
os.environ.setdefault("MPLCONFIGDIR", os.path.join(sys.prefix, "matplotlib"))
"""


def set_up_wine() -> None:
    if not (CACHE / "ready").exists():
        subprocess.run(["bash", HERE / "wine.sh", CACHE], check=True)
        (CACHE / "ready").touch()


def on_windows(*command: str | Path) -> None:
    """Run a Windows program. Its output goes through a file, since Wine would keep a pipe open."""
    script = f'. "{CACHE}/env.sh"; windows "$@"'
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        done = subprocess.run(["bash", "-c", script, "-", *command], stdout=log, stderr=log)
        if done.returncode:
            log.seek(0)
            sys.exit(f"{command[0]} failed:\n{log.read()}")


def windows_python(folder: Path, *requirements: str | Path) -> None:
    """Make a Windows Python with the pinned libraries, and with these alone beside them."""
    shutil.copytree(CACHE / "python", folder)
    packages = folder / "Lib" / "site-packages"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    pip += ["--upgrade", "--ignore-requires-python", f"--target={packages}"]
    os.environ.pop("PIP_CONSTRAINT", None)  # pip would judge its markers by this computer
    wheels = ["--only-binary=:all:", "--platform=win_amd64", f"--python-version={PYTHON}"]
    subprocess.run([*pip, *wheels, *pins("windows", PYTHON)], check=True)
    if requirements:
        subprocess.run([*pip, *requirements], check=True)
    for dll in packages.glob("xlwings*.dll"):
        dll.rename(folder / dll.name)
    keep_own_gen_py(folder)


def _gather_licences(python: Path, licences: Path) -> None:
    """Copy those of CPython, its DLLs and each library, and list what is shipped."""
    shipped = []
    for record in sorted((python / "conda-meta").glob("*.json")):
        facts = json.loads(record.read_text())
        if (own := Path(facts["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(own, licences / facts["name"])
        shipped.append(f"{facts['name']} {facts['version']}: {facts['license']}")
    for info in sorted((python / "Lib" / "site-packages").glob("*.dist-info")):
        name = info.name.removesuffix(".dist-info")
        texts = [p for p in info.rglob("*") if p.is_file() and _is_licence(p.relative_to(info))]
        for text in texts or [info / "METADATA"]:
            (copy := licences / name / text.relative_to(info)).parent.mkdir(
                parents=True, exist_ok=True
            )
            shutil.copy(text, copy)
        shipped.append(f"{name}: see its folder")
    (licences / "README.txt").write_text("\n".join(shipped), newline="\r\n")


def _is_licence(path: Path) -> bool:
    return any(word in str(path).lower() for word in ("licen", "copying", "notice"))


def _prune(python: Path) -> None:
    for pattern in _NOT_NEEDED.split():
        for path in list(python.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
    for record in python.glob("Lib/site-packages/*.dist-info/direct_url.json"):
        record.unlink()  # it names a folder of this computer


def stage(folder: Path) -> None:
    """Lay out all that is installed."""
    windows_python(python := folder / "python", PROJECT)
    _gather_licences(python, python / "licences")
    (python / f"python{PYTHON.replace('.', '')}._pth").write_text(_SEARCH_PATH)
    (python / "Lib" / "site-packages" / "sitecustomize.py").write_text(_ON_START)
    (python / "Lib" / "site-packages" / "alb_xl" / "base" / "precompiled").mkdir()
    compiling = "from alb_xl.kernels import load_and_try; load_and_try(print)"
    on_windows(python / "python.exe", "-B", "-c", compiling)
    _prune(python)


def _signing_script(command: str, folder: Path) -> Path:
    """Write a script that signs the one file that it is given, for us and for NSIS to call."""
    if "{}" not in command:
        sys.exit("The signing command needs {} where the file's name goes.")
    script = folder / "sign"
    script.write_text("#!/bin/sh\n" + command.replace("{}", '"$1"') + "\n")
    script.chmod(0o700)
    return script


def _sign_all(script: Path, folder: Path) -> None:
    """Sign every program and library in a folder."""
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in (".exe", ".dll", ".pyd"):
            done = subprocess.run([script, path], capture_output=True, text=True)
            if done.returncode:
                sys.exit(f"{path.name} was not signed:\n{done.stdout}{done.stderr}")


def _nsis_with_signed_plugins(script: Path, folder: Path) -> Path:
    """Return a copy of NSIS's own files. The installer unpacks and loads its plugins too."""
    facts = subprocess.run(["makensis", "-HDRINFO"], capture_output=True, text=True).stdout
    nsis = shutil.copytree(re.findall("NSISDIR=([^,\n]+)", facts)[0], folder / "nsis")
    _sign_all(script, Path(nsis, "Plugins", "amd64-unicode"))
    return Path(nsis)


def make_installer(output: Path, quick: bool, signing: str | None) -> None:
    if missing := [f"{tool} ({how})" for tool, how in _TOOLS.items() if not shutil.which(tool)]:
        sys.exit(f"Install these first: {', '.join(missing)}.")
    set_up_wine()
    version = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["version"]
    with tempfile.TemporaryDirectory() as name:
        scratch, environment = Path(name), dict(os.environ)
        facts = {"STAGE": scratch, "VERSION": version, "OUTPUT": output.resolve()}
        facts["COMPRESSOR"] = "zlib" if quick else "/SOLID lzma"
        script = _signing_script(signing, scratch) if signing else None
        if script:  # first, so that a command that fails does so at once
            environment["NSISDIR"] = str(_nsis_with_signed_plugins(script, scratch))
            facts["SIGN"] = script
        stage(scratch)
        if script:
            _sign_all(script, scratch / "python")
        defines = [f"-D{name}={value}" for name, value in facts.items()]
        command: list[str | Path] = ["makensis", "-V2", "-NOCD", *defines, HERE / "installer.nsi"]
        subprocess.run(command, env=environment, check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="the .exe to write")
    parser.add_argument("--quick", action="store_true", help="compress lightly, for tests")
    parser.add_argument("--sign", metavar="COMMAND", help="signs the file {} in its place")
    given = parser.parse_args()
    make_installer(given.output, given.quick, given.sign)
    print(f"Wrote {given.output}, {given.output.stat().st_size / 10**6:.0f} MB.")
