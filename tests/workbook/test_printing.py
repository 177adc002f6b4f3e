"""How the sheets print, and how many decimals they show."""

import shutil
import subprocess
from fractions import Fraction

import pytest
from lxml import etree

import alb_xl
from alb_xl.balance.decimals import decimals_of
from alb_xl.workbook.files.examples import EXAMPLES
from tests import files
from tests.conftest import need
from tests.files import TEMPLATES, block, run, solved, stored
from tests.lines import unlinked


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """By example and page: each piece of text, with its size in thirds of a point."""
    need(shutil.which("pdftohtml"), "poppler is not installed")
    paths = [TEMPLATES / f"{name}.xlsx" for name in EXAMPLES]
    pages = {}
    for pdf in files.convert(paths, "pdf", tmp_path_factory.mktemp("printed")):
        command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", "3", pdf]
        root = etree.fromstring(subprocess.run(command, check=True, capture_output=True).stdout)
        sizes = {font.get("id"): int(font.get("size")) for font in root.iter("fontspec")}
        pages[pdf.stem] = [
            [("".join(text.itertext()), sizes[text.get("font")]) for text in page.iter("text")]
            for page in root.iter("page")
        ]
    return pages


@pytest.mark.long
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_print_at_eight_points_or_more(printed, name, request):
    if name == "washer":
        reason = "with three models, options and machines, Line and Balance print at 7 points"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    assert min(size for page in printed[name] for _, size in page) >= 3 * 8


@pytest.mark.long
def test_no_station_is_split_across_pages(printed):
    pages = [[text for text, _ in page] for page in printed["e-bike"]]
    sheets = [page for page in pages if "Station sheets" in page]
    assert len(sheets) > 1
    assert all(page.count("Start") == page.count("Idle time") > 0 for page in sheets)


def test_each_station_can_have_its_own_page(tmp_path):
    out = tmp_path / "out.xlsx"
    run("report", "stations", TEMPLATES / "kettle.xlsx", "--page-per-station", "-o", out)
    sheet = stored(out)["Stations"]
    firsts = [sheet.cell(each.id + 1, 1).value for each in sheet.row_breaks.brk]
    assert firsts == [f"Station {number}" for number in range(2, 7)]


@pytest.mark.parametrize(
    ("times", "cycle_time", "decimals"),
    [
        ((30, 25), 60, (0, 0)),
        ((0.35, 1.2), 1.5, (2, 2)),
        ((30.5, 25), Fraction(200, 3), (1, 2)),
        ((0.0125, 0.02), 0.05, (4, 4)),
        ((Fraction(1, 3), 2), 3, (3, 3)),
    ],
)
def test_decimals_are_those_of_the_input(times, cycle_time, decimals):
    assert decimals_of(alb_xl.minimize_stations(unlinked(*times), cycle_time).balance) == decimals


def test_options_say_operators_where_they_count_them(tmp_path):
    out = solved(files.LAMP_CSV, tmp_path / "a.xlsx", "--stations", 4, "--max-operators", 2)
    assert block(stored(out), "options")[0][0] == "Operators"
    out = solved(out, tmp_path / "b.xlsx", "--max-operators", 1)
    assert block(stored(out), "options")[0][0] == "Stations"
