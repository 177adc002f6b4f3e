"""A table on OneDrive or SharePoint, which Excel names by a web address."""

import pytest

from alb_xl.base import synced
from tests import files
from tests.excel.conftest import on_both

LIBRARY = "https://plant.sharepoint.example/sites/LineTeam/Shared Documents/"
ROWS = [["Task", "Time", "Predecessors"], ["A", 30], ["B", 20, "A"]]


def made(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    return path


@pytest.fixture
def library(tmp_path, monkeypatch):
    """The folder that OneDrive for Windows keeps for the library, beside that of another one."""
    folders = [
        (LIBRARY.replace("LineTeam", "Sales"), tmp_path / "Sales"),
        (LIBRARY, tmp_path / "L"),
    ]
    monkeypatch.setattr(synced, "_synced_libraries", lambda: folders)
    made(tmp_path / "Sales" / "2027" / "times.xlsx")
    return tmp_path / "L"


@pytest.mark.parametrize(
    ("address", "copy"),
    [
        (f"{LIBRARY}2027/times.xlsx", "2027/times.xlsx"),
        (f"{LIBRARY.replace(' ', '%20').upper()}2027/new%20times.xlsx", "2027/new times.xlsx"),
        (f"{LIBRARY}General/2027/times.xlsx", "2027/times.xlsx"),  # only General is synced
        (
            f"C:/Python/{LIBRARY}2027/times.xlsx".replace("//", "/").replace("/", "\\"),
            "2027/times.xlsx",
        ),
    ],
)
def test_the_synced_copy_is_found(library, address, copy):
    assert made(library / copy) == synced.local_copy(address)


@pytest.mark.parametrize("rest", ["2027/times.xlsx", "../Sales/2027/times.xlsx"])
def test_a_file_of_another_library_is_never_taken(library, rest):
    library.mkdir()
    assert synced.local_copy(LIBRARY + rest) is None


@pytest.mark.parametrize(
    ("address", "copy"),
    [
        ("https://d.docs.live.net/1a2b/Work/t.xlsx", "OneDrive-Personal/Work/t.xlsx"),
        ("https://x-my.sharepoint.example/personal/p/Documents/t.xlsx", "OneDrive-Plant/t.xlsx"),
        (f"{LIBRARY}t.xlsx", "OneDrive-SharedLibraries-Plant/Line Team - Documents/t.xlsx"),
    ],
)
def test_a_mac_keeps_them_under_cloud_storage(tmp_path, monkeypatch, address, copy):
    monkeypatch.setattr(synced.Path, "home", lambda: tmp_path)
    assert made(tmp_path / "Library/CloudStorage" / copy) == synced.local_copy(address)


@on_both
@pytest.mark.long
def test_a_closed_table_is_followed_and_a_lost_one_is_in_the_status(desk, library):
    path = files.write_xlsx(made(library / "2027" / "times.xlsx"), Mine=ROWS)
    desk.excel.addresses["times.xlsx"] = f"{LIBRARY}2027/times.xlsx"
    theirs = desk.open(path)
    desk.press("UseSelection")
    desk.excel.vba.evaluate(f'Workbooks("{theirs.name}").Close(False)')
    desk.named("cycle_time").value = 50
    files.write_xlsx(path, Mine=[*ROWS[:2], ["B", 25, "A"]])
    assert desk.press("Solve") == ""
    assert desk.named("status").value == "Optimal: 2 stations is the least possible."
    path.rename(away := library.parent / "away.xlsx")
    desk.press("Solve")
    assert desk.named("balance_status").value.startswith('Your table in "times.xlsx" was not found')
    assert "sync its library" in desk.named("message").value
    away.rename(path)
    desk.press("Check")
    assert desk.named("status").value.startswith("Optimal")
