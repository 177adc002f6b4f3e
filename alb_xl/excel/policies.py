"""What an IT department, or the Microsoft Store, may have put between Excel and the add-in."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_OFFICE = r"Software\Policies\Microsoft\Office\16.0"
_DEFENDER = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_STORE_PACKAGE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"


class Obstacle(NamedTuple):
    """Something that stops the add-in, and what to do about it."""

    cause: str
    cure: str


class _Policy(NamedTuple):
    """It is on where its value is 1, under any of its keys, for the user or the computer."""

    keys: tuple[str, ...]
    value: str
    obstacle: Obstacle


_POLICIES = (
    _Policy(
        (rf"Software\Policies\{_DEFENDER}", rf"Software\{_DEFENDER}"),
        _NO_CHILD_PROCESSES,
        Obstacle(
            'Defender\'s rule "Block all Office applications from creating child processes" is on',
            f"If Solve cannot start Python, ask IT to exclude {sys.executable} from that rule.",
        ),
    ),
    _Policy(
        (rf"{_OFFICE}\Common\Toolbars\Excel", rf"{_OFFICE}\Common\Toolbars"),
        "NoExtensibilityCustomizationFromDocument",
        Obstacle(
            'the policy "Disable UI extending from documents and templates" may hide our tab',
            "If there is no alb-xl tab, ask IT to lift that policy for Excel.",
        ),
    ),
    _Policy(
        (rf"{_OFFICE}\Excel\Security\Trusted Locations",),
        "AllLocationsDisabled",
        Obstacle(
            'the policy "Disable all trusted locations" may keep the add-in from loading',
            "If there is no alb-xl tab, ask IT to trust your XLSTART folder.",
        ),
    ),
    _Policy(
        (rf"{_OFFICE}\Common",),
        "VBAOff",
        Obstacle("a policy turns VBA off", "Ask IT to allow VBA in Excel."),
    ),
)


def _is_on(key: str, name: str) -> bool:
    found: list[str] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(hive, key) as opened:
                found.append(str(winreg.QueryValueEx(opened, name)[0]))
    return "1" in found


def obstacles(is_on: Callable[[str, str], bool] = _is_on) -> Iterator[Obstacle]:
    """Yield each obstacle that this computer shows. Installing again cures none of them."""
    for policy in _POLICIES:
        if any(is_on(key, policy.value) for key in policy.keys):
            yield policy.obstacle
    if (local := os.environ.get("LOCALAPPDATA")) and Path(
        local, "Packages", _STORE_PACKAGE
    ).is_dir():
        yield Obstacle(
            "Office came from the Microsoft Store, and that Excel cannot reach Python",
            "Remove it, and install the ordinary Office from your Microsoft account.",
        )
