"""Where an error that we did not foresee is written down."""

import traceback
from datetime import datetime
from pathlib import Path

from platformdirs import user_log_path

_MOST_BYTES = 2**20


def log_folder() -> Path:
    """Return the folder of the log."""
    return user_log_path("alb-xl", appauthor=False)


def log_failure() -> str:
    """Record the exception in hand, and return the one sentence that the user sees."""
    path = log_folder() / "alb-xl.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if full else "a", encoding="utf-8") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{traceback.format_exc()}\n")
    except OSError:
        return f"alb-xl met an unexpected error, and could not write the details to {path}"
    return f"alb-xl met an unexpected error, and the details are in {path}"
