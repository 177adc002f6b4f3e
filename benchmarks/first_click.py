"""The first Solve after a fresh install, beside the second. The installed Python runs this file.

The clicks go through the add-in's VBA and xlwings' DLL, to the tests' in-memory Excel.
"""

import shutil
import sys
import time
from pathlib import Path

_PROJECT = Path(__file__).parents[1]


def main() -> None:
    sys.path.append(str(_PROJECT))  # after the installed alb_xl
    import pythoncom

    from alb_xl.excel.install import Locations
    from tests.excel import com, desk
    from tests.windows import served

    pythoncom.CoInitialize()
    com.HWND = served.excel_window()
    excel = desk.Desk(Locations.here().addin, mac=False, system=served.RealSystem)
    excel.excel.open(shutil.copy(_PROJECT / "templates" / "e-bike.xlsx", "first.xlsx"))
    stand_in, seconds = excel.excel, []
    for action in ("get", "set"):
        setattr(stand_in, action, served.timed(getattr(stand_in, action)))
    for _ in range(2):
        start, served.seconds_in_excel = time.perf_counter(), 0
        assert excel.press("Solve") == ""
        seconds.append(time.perf_counter() - start - served.seconds_in_excel)
    first, second = seconds
    print(
        f"Without the stand-in's own time, the first click takes {first:.1f} s and the second "
        f"{second:.1f} s: {first / second:.1f} times as long."
    )


if __name__ == "__main__":
    main()
