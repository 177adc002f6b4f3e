"""What an IT department, or the Microsoft Store, may have put between Excel and the add-in.

It needs no compiled library, since those may be what is blocked.
"""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_OFFICE = r"Software\Policies\Microsoft\Office\16.0"
_DEFENDER = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_INTUNE = r"Software\Policies\Microsoft\Windows Defender\Policy Manager"
_STORE_PACKAGE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"
_FOR_EXCEL = r"Software\VB and VBA Program Settings\alb-xl\Start"  # where GetSetting looks
_BLOCK, _WARN = "1", "6"  # a rule that warns also blocks, until the user lifts that for a day
_CODE_INTEGRITY, _FOR_PROGRAMS, _ONLY_AUDITED = 103, 0x4, 0x8
_IT_PAGE = 'Show them the page "For IT" of the manual.'

Registry = Callable[[str, str], list[str]]  # the values of one name under a key


class Obstacle(NamedTuple):
    """Something that may stop the add-in, and what to do about it."""

    cause: str
    cure: str
    stops_python: bool = False


class _Policy(NamedTuple):
    """It is on where its value is 1, under any of its keys, for the user or the computer."""

    keys: tuple[str, ...]
    value: str
    obstacle: Obstacle


_SMART_APP_CONTROL = _Policy(
    (r"System\CurrentControlSet\Control\CI\Policy",),
    "VerifiedAndReputablePolicyState",
    Obstacle(
        "Smart App Control is on, and blocks programs and libraries that are not signed",
        f"Ask IT for an installer that they have signed. {_IT_PAGE}",
        stops_python=True,
    ),
)
_APP_CONTROL = Obstacle(
    "App Control for Business (WDAC) is enforced, and blocks files that it does not list",
    f"Ask IT to allow alb-xl's folder, or to sign the installer. {_IT_PAGE}",
    stops_python=True,
)
# By each rule's id: its name, and what to exclude from it.
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": (
        "Block all Office applications from creating child processes",
        "alb-xl's python.exe",
    ),
    "01443614-cd74-433a-b99e-2ecdc07bfc25": (
        "Block executable files from running unless they meet a prevalence, age, or trusted list "
        "criterion",
        "alb-xl's folder",
    ),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": (
        "Block Win32 API calls from Office macros",
        "alb_xl.xlam",
    ),
}
_POLICIES = (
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


def _in_the_registry(key: str, name: str) -> list[str]:
    found: list[str] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError), winreg.OpenKey(hive, key) as opened:
                found.append(str(winreg.QueryValueEx(opened, name)[0]))
    return found


def _code_integrity() -> int:
    """Return the flags with which Windows checks programs, or 0 if it does not say."""
    flags = 0
    if sys.platform == "win32":
        with suppress(ImportError, OSError):
            import ctypes

            answer = (ctypes.c_uint32 * 2)(8, 0)  # its own size, and the flags
            ctypes.windll.ntdll.NtQuerySystemInformation(_CODE_INTEGRITY, answer, 8, None)
            flags = answer[1]
    return flags


def _is_on(policy: _Policy, registry: Registry) -> bool:
    return any("1" in registry(key, policy.value) for key in policy.keys)


def _defender_rules(registry: Registry) -> Iterator[Obstacle]:
    by_intune = dict(re.findall(r"([\w-]+)=(\d+)", "|".join(registry(_INTUNE, "ASRRules")).lower()))
    for rule, (name, place) in _DEFENDER_RULES.items():
        states: dict[str, list[str]] = {
            "Intune": [by_intune.get(rule, "")],
            "group policy": registry(rf"Software\Policies\{_DEFENDER}", rule),
            "a setting on this PC": registry(rf"Software\{_DEFENDER}", rule),
        }
        if owners := [who for who, state in states.items() if _BLOCK in state or _WARN in state]:
            yield Obstacle(
                f'Defender\'s rule "{name}" is on, by {owners[0]}',
                f"If Solve cannot start Python, ask IT to exclude {place} from it. {_IT_PAGE}",
                stops_python=True,
            )


def obstacles(
    registry: Registry = _in_the_registry, code_integrity: Callable[[], int] = _code_integrity
) -> Iterator[Obstacle]:
    """Yield each obstacle that this computer shows. Installing again cures none of them."""
    if _is_on(_SMART_APP_CONTROL, registry):  # which Windows enforces as a policy of App Control
        yield _SMART_APP_CONTROL.obstacle
    elif code_integrity() & (_FOR_PROGRAMS | _ONLY_AUDITED) == _FOR_PROGRAMS:
        yield _APP_CONTROL
    yield from _defender_rules(registry)
    for policy in _POLICIES:
        if _is_on(policy, registry):
            yield policy.obstacle
    if (local := os.environ.get("LOCALAPPDATA")) and Path(
        local, "Packages", _STORE_PACKAGE
    ).is_dir():
        yield Obstacle(
            "Office came from the Microsoft Store, and that Excel cannot reach Python",
            "Remove it, and install the ordinary Office from your Microsoft account.",
        )


def leave_for_excel(found: Sequence[Obstacle]) -> None:
    """Store what may stop Python, for the VBA and the installer to show when it does not start."""
    text = " ".join(f"{each.cause}. {each.cure}" for each in found if each.stops_python)
    if sys.platform == "win32":
        import winreg

        with suppress(OSError):
            if text:
                with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _FOR_EXCEL) as key:
                    winreg.SetValueEx(key, "Blocks", 0, winreg.REG_SZ, text)
            else:
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _FOR_EXCEL)
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _FOR_EXCEL.rpartition("\\")[0])
