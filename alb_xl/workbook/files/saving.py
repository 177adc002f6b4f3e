"""Writing a file so that a crash or a full disk leaves the old one whole."""

import contextlib
import errno
import os
import shutil
import stat
import uuid
from pathlib import Path

from alb_xl.errors import InputError


def _is_open_elsewhere(path: Path) -> bool:
    """Excel and LibreOffice put an owner file beside a workbook that they have open."""
    owners = (f"~${path.name}", f".~lock.{path.name}#")
    return any(path.with_name(owner).exists() for owner in owners)


def refuse_unwritable(path: Path) -> None:
    """Raise if a file cannot be written. Ask before a long solve, so that no answer is lost."""
    if not path.parent.is_dir():
        raise InputError(
            f'There is no folder "{path.parent}". Create it, or choose another with -o.'
        )
    if path.exists() and not path.is_file():
        raise InputError(f'"{path}" is not a file. Choose another name with -o.')
    if path.exists() and _is_open_elsewhere(path):
        raise InputError(f'"{path}" is open in Excel. Close it, or choose another name with -o.')
    if path.exists() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise InputError(
            f'"{path}" is read-only. Allow writing to it, or choose another name with -o.'
        )


def save(path: Path, content: bytes) -> None:
    """Write a file whole, or leave the old one and say why."""
    refuse_unwritable(path)
    path = path.resolve()
    _clear_drafts(path.parent)
    try:
        while not _write(path, content):
            pass
    except OSError as error:
        cause = {
            errno.ENOSPC: "the disk is full. Make room",
            errno.EACCES: "it is open in Excel, or its folder is read-only. Close it",
        }.get(error.errno or 0, f"{error.strerror}. Correct that")
        raise InputError(
            f'"{path}" was not written: {cause}, or choose another place with -o.'
        ) from None


def _write(path: Path, content: bytes) -> bool:
    """Say whether the file was written. Another save in its folder may have cleared our draft."""
    draft = path.with_name(f".alb-xl-{uuid.uuid4().hex[:8]}.tmp")
    file = draft.open("xb")
    try:
        with file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except FileNotFoundError:
        if draft.exists():
            raise
        return False
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    return True


def _clear_drafts(folder: Path) -> None:
    """Delete what a save that was killed has left behind."""
    for draft in folder.glob(f".alb-xl-{'[0-9a-f]' * 8}.tmp"):
        with contextlib.suppress(OSError):
            draft.unlink()
