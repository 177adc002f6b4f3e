"""Building the add-in: our modules and ribbon, in the empty add-in that xlwings ships."""

import ctypes
import sys
import tempfile
from importlib.metadata import distribution, version
from pathlib import Path

from alb_xl.base.shipped import shipped, vba_source
from alb_xl.base.xlsx.package import Package
from alb_xl.errors import InputError
from alb_xl.excel.function_help import describe_arguments, with_descriptions

NAME = "alb_xl"
ADDIN_FILE = f"{NAME}.xlam"
MODULES = ("PythonLink", "AlbRibbon", "AlbShapes", "Functions")
_XLWINGS_MODULES = ("xlwings", "Dictionary", "RibbonMyAddin")


def modules(interpreter: str) -> dict[str, str]:
    """Return the source of each VBA module.

    The add-in names its Python itself, so no workbook or settings file has a say in that.
    """
    files = distribution("xlwings").files or []
    dlls = (Path(file.locate()).resolve().parent for file in files if file.suffix == ".dll")
    folder = str(next(dlls, sys.prefix))
    plain = next((each for each in _spellings(folder) if each.isascii()), None)
    filled = {
        "@XLWINGS@": version("xlwings"),
        "@PYTHON@": _in_vba(interpreter),
        "@DLL_FOLDER@": f"{plain}\\" if plain else "",
        "@DLL_FOLDER_TO_ENTER@": "" if plain else _in_vba(folder),
    }
    sources = {module: vba_source(module) for module in MODULES}
    for blank, text in filled.items():
        sources["PythonLink"] = sources["PythonLink"].replace(blank, text)
    sources["Functions"] = with_descriptions(sources["Functions"])
    return sources


def _in_vba(path: str) -> str:
    """A path as the inside of a VBA string, which is the same in every code page."""
    if sys.platform == "win32":
        path = _in_the_code_page(path)
    return "".join(
        letter if letter.isascii() and letter != '"' else f'" & ChrW({ord(letter)}) & "'
        for letter in (path if path.isascii() else _in_utf16(path))
    )


def _in_utf16(text: str) -> str:
    return "".join(map(chr, memoryview(text.encode("utf-16-le")).cast("H")))


def _spellings(path: str) -> list[str]:
    """Return a path, and the second, plain name that Windows has for most."""
    short = ctypes.create_unicode_buffer(1024)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
    return [path, short.value] if short.value else [path]


def _in_the_code_page(path: str, encoding: str = "mbcs") -> str:
    """xlwings' DLL takes no other letters."""
    for spelling in _spellings(path):
        if spelling.encode(encoding, "replace").decode(encoding) == spelling:
            return spelling
    raise InputError(
        f'Excel cannot read the letters in "{path}". Install alb-xl under a plainer name.'
    )


def build_addin(interpreter: str = sys.executable) -> bytes:
    """Return the content of the add-in for one Python."""
    from pyopenvba import ExcelFile

    empty = distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")
    package = Package(Path(str(empty)).read_bytes())
    package.parts["customUI/customUI.xml"] = (shipped("addin") / "customUI.xml").read_bytes()
    describe_arguments(package, vba_source("Functions"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ADDIN_FILE
        path.write_bytes(package.to_bytes())
        with ExcelFile(path) as file:
            project = file.vba_project()
            for module in _XLWINGS_MODULES:
                project.delete_module(module)
            for module, source in modules(interpreter).items():
                project.add_module(module, source)
            file.save()
        return path.read_bytes()


def is_current(addin: Path, interpreter: str = sys.executable) -> bool:
    """Say whether an add-in was built for this Python, this xlwings and this alb-xl."""
    from pyopenvba import ExcelFile

    with ExcelFile(addin) as file:
        present = set(file.module_names())
        return all(
            module in present and file.get_module(module).split() == source.split()
            for module, source in modules(interpreter).items()
        )
