"""Folders that ship with the code: inside the package once installed, else beside it."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["addin", "docs", "templates"]) -> Path:
    package = Path(__file__).parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder


def vba_source(module: str) -> str:
    """With the line ends that VBA needs, however the file was checked out."""
    return (shipped("addin") / f"{module}.bas").read_text("ascii").replace("\n", "\r\n")
