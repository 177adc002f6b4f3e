"""Whether the add-in can work with a Python. The installers and the doctor ask this."""

import platform
import sys
import sysconfig

OLDEST, NEWEST, NEWEST_ON_INTEL_MACS = (3, 11), (3, 14), (3, 13)
WANTED = "Install the 64-bit Python 3.13 from python.org."


def problem(version: "tuple[int, ...]" = (), system: str = "", folder: str = "") -> str:
    """Of this Python, or of one with this version, sysconfig platform and home folder."""
    version, folder = version or sys.version_info[:2], folder or sys.base_prefix
    system = system or _system()
    newest = NEWEST_ON_INTEL_MACS if system == "macosx-x86_64" else NEWEST
    if not OLDEST <= version <= newest:
        span = "{}.{} to {}.{}".format(*OLDEST, *newest)
        return f"This is Python {version[0]}.{version[1]}, and alb-xl needs {span}. {WANTED}"
    if "windowsapps" in folder.lower():
        return f"This is the Microsoft Store's Python, whose files Excel cannot see. {WANTED}"
    if system in ("win-arm64", "win32"):
        kind = "an ARM" if system == "win-arm64" else "a 32-bit"
        return (
            f"This is {kind} Python, which xlwings cannot link to Excel. {WANTED} Take the one "
            'marked "64-bit", even on an ARM PC or for a 32-bit Excel.'
        )
    return ""


def _system() -> str:
    """A Mac's Python is often built for both processors, so it is asked which one it runs on."""
    return f"macosx-{platform.machine()}" if sys.platform == "darwin" else sysconfig.get_platform()
