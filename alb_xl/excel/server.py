"""How Python starts when Excel for Windows asks for it. addin/PythonLink.bas calls `serve`."""

import os
import sys


def serve(class_id: str) -> None:
    """Answer Excel's buttons and worksheet functions until it closes."""
    # Excel's current folder may be a workbook's, and libraries look there for their settings.
    os.chdir(sys.prefix)
    _restore_environment()
    import xlwings

    xlwings.serve(class_id)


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
