"""Folders that ship with the code: inside the package once installed, else beside it."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["addin", "docs", "templates"]) -> Path:
    """Return a folder that comes with the package, whether that is installed or a checkout."""
    package = Path(__file__).parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder


def vba_source(module: str) -> str:
    """Return a VBA module with the line ends that it needs, however it was checked out."""
    return (shipped("addin") / f"{module}.bas").read_text("ascii").replace("\n", "\r\n")
