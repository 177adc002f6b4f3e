"""Holds the installer's new folder as a virus scanner does, until it has been unpacked for 5 s."""

import ctypes
import os
import time
from pathlib import Path

READ, SHARE_READ_AND_WRITE, OPEN_EXISTING, A_FOLDER = 0x80000000, 3, 3, 0x02000000

folder = Path(os.environ["LOCALAPPDATA"], "Programs", "alb-xl", "new")
while not folder.exists():
    time.sleep(0.1)
ctypes.windll.kernel32.CreateFileW(
    str(folder), ctypes.c_uint(READ), SHARE_READ_AND_WRITE, None, OPEN_EXISTING, A_FOLDER, None
)
count = -1
while count < (count := sum(len(names) for _, _, names in os.walk(folder))):
    time.sleep(5)
assert folder.exists(), "it was renamed although it was held"
print("The folder was held, with", count, "files.")
