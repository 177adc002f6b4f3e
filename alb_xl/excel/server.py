"""How Python starts when Excel for Windows asks for it. addin/PythonLink.bas calls `serve`."""

import os
import sys
from importlib import import_module
from typing import Any

from alb_xl.excel import policies
from alb_xl.excel.log import log_failure


def serve(class_id: str) -> None:
    """Answer Excel's buttons and worksheet functions until it closes."""
    try:
        # Excel's current folder may be a workbook's, and libraries look there for their settings.
        os.chdir(sys.prefix)
        _restore_environment()
        _import_xlwings_alone()
        import_module("alb_xl.excel.buttons")
        import_module("xlwings").serve(class_id)
    except Exception:
        log_failure(at_start=True)
        policies.leave_for_excel(list(policies.obstacles()))
        raise


def _import_xlwings_alone() -> None:
    """xlwings would load these for converters that we do not use, and double the first click."""
    unused = {"pandas", "matplotlib", "PIL"} - sys.modules.keys()
    modules: dict[str, Any] = sys.modules
    modules.update(dict.fromkeys(unused))  # None makes an import fail
    try:
        import_module("xlwings")
    finally:
        for name in unused:
            del modules[name]


def _restore_environment() -> None:
    """xlwings' DLL passes the environment in a code page, which garbles many users' folders."""
    import win32api
    import win32profile
    import win32security

    user = win32security.OpenProcessToken(
        win32api.GetCurrentProcess(), win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
    )
    whole = win32profile.CreateEnvironmentBlock(user, False)
    os.environ.update({name: value for name, value in whole.items() if not value.isascii()})
