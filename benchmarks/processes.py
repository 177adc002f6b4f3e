"""The time and peak memory of Python code in a process of its own."""

import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

COMMAND_LINE = "from alb_xl.__main__ import main; main()"
# Not getrusage, whose peak a child inherits from this process.
_PRINT_THE_PEAK = """import atexit
atexit.register(lambda: print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]))
"""


class Usage(NamedTuple):
    """What one process took."""

    seconds: float
    megabytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes} MB"


def usage_of(code: str, *arguments: str | Path) -> Usage:
    """Run some code, on Linux. It may exit with 1, as an overload or a refusal does."""
    start = time.perf_counter()
    command = [sys.executable, "-c", _PRINT_THE_PEAK + code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode > 1 or "Traceback" in done.stderr:
        raise RuntimeError(done.stderr)
    return Usage(time.perf_counter() - start, int(done.stdout.split()[-1]) // 1024)
