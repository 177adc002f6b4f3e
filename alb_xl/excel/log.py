"""Where an error that we did not foresee is written down. It needs no compiled library."""

import re
import traceback
from datetime import datetime
from pathlib import Path

from platformdirs import user_log_path

_MOST_BYTES = 2**20
_AT_START = "Python could not start"
_HEADING = re.compile(rf"(\d{{4}}-\d\d-\d\d \d\d:\d\d:\d\d)( {_AT_START})?")
_FRAME = re.compile(r'  File "(?:.*[\\/])?(.*?)", (line \d+, in \S+)')
_ERROR = re.compile(r"([\w.]+(?:Error|Exception|Interrupt|_error))(?::|$)")
# What an error's own text may keep: a module that did not load, and the system's number for it.
_HARMLESS = re.compile(r"(?:No module named|while importing) [\w.']+|\[(?:WinError|Errno) -?\d+]")


def log_folder() -> Path:
    """Return the folder of the log."""
    return user_log_path("alb-xl", appauthor=False)


def log_file() -> Path:
    """Return the log."""
    return log_folder() / "alb-xl.log"


def log_failure(at_start: bool = False) -> str:
    """Record the exception in hand, and return the one sentence that the user sees."""
    path, heading = log_file(), f"{datetime.now():%Y-%m-%d %H:%M:%S}"
    if at_start:
        heading += f" {_AT_START}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if full else "a", encoding="utf-8") as file:
            file.write(f"{heading}\n{traceback.format_exc()}\n")
    except OSError:
        return f"alb-xl met an unexpected error, and could not write the details to {path}"
    return f"alb-xl met an unexpected error, and the details are in {path}"


def _lines() -> list[str]:
    try:
        return log_file().read_text("utf-8", "replace").splitlines()
    except OSError:
        return []


def last_failed_start(after: datetime) -> str:
    """Return the time and the error of the last start that failed since then, or ""."""
    found, is_of_a_start = ["", ""], False
    for line in _lines():
        if heading := _HEADING.fullmatch(line):
            is_of_a_start = bool(heading[2]) and datetime.fromisoformat(heading[1]) >= after
            if is_of_a_start:
                found = [heading[1], ""]
        elif is_of_a_start and _ERROR.match(line):
            found[1] = line
    return ", with ".join(filter(None, found))


def without_private_words(most_lines: int) -> list[str]:
    """Return the log's end with only its times, places in our code and kinds of error.

    An error's own text may quote a task, a name or a folder of the user's.
    """
    kept = []
    for line in _lines():
        if _HEADING.fullmatch(line):
            kept.append(line)
        elif frame := _FRAME.fullmatch(line):
            kept.append(f"  {frame[1]}, {frame[2]}")
        elif error := _ERROR.match(line):
            kept.append(" ".join([error[1], *_HARMLESS.findall(line)]))
    return kept[-most_lines:]
