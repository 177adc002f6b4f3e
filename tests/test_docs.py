"""The commands and the code that the docs show do run, and their links lead somewhere."""

import doctest
import inspect
import re
import shlex
from typing import get_type_hints

import pytest

import alb_xl
from alb_xl.api.keywords import Keywords
from alb_xl.excel import manual
from alb_xl.model import settings
from alb_xl.model.combinations import REFUSALS
from alb_xl.model.question import Question
from alb_xl.workbook.files.examples import EXAMPLES
from tests import files
from tests.conftest import ROOT

PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.long
@pytest.mark.parametrize(
    "page", [path for path, text in PAGES.items() if "```sh" in text], ids=lambda path: path.name
)
def test_commands_print_what_the_page_shows(page, tmp_path, monkeypatch):
    """The comments under a command are lines of its output. One that ends in … is a beginning."""
    monkeypatch.chdir(tmp_path)
    script = "".join(blocks(PAGES[page], "sh"))
    for command, comments in re.findall(r"(?m)(?:^|/)alb-xl (.*)\n((?:# .*\n)*)", script):
        words = [each.replace("templates/", f"{files.TEMPLATES}/") for each in shlex.split(command)]
        printed = [" ".join(line.split()) for line in files.run(*words).stdout.splitlines()]
        shown = [" ".join(line.split()[1:]) for line in comments.splitlines()]
        for line in shown:
            beginnings = [each[: len(line) - 1] + "…" for each in printed]
            assert line in printed + beginnings, command
        if not shown:
            assert words[0] != "solve", f"the page does not show the answer of: {command}"
            assert (tmp_path / printed[-1].removeprefix("Wrote ")).is_file(), command


def test_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in PAGES.values():
        for code in blocks(text, "python"):
            exec(code, {})
    assert (tmp_path / "yamazumi.png").exists()


def test_links():
    for page, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            path = (page.parent / target).resolve() if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall("(?m)^#+ (.*)", PAGES[path])
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_help_holds_every_page_with_its_pictures_and_links(tmp_path, monkeypatch):
    monkeypatch.setattr(manual, "cache_root", lambda: tmp_path)
    html = manual.write_manual().read_text("utf-8")
    places = set(re.findall(r' id="(.*?)"', html))
    assert {page.stem for page in PAGES} | set(re.findall(r'href="#(.*?)"', html)) <= places
    assert html.count('<img src="data:') == sum(text.count("![") for text in PAGES.values())
    assert not re.search(r'(src|href)="(?!data:|#)', html)


def test_the_manual_lists_the_refusals_as_the_product_has_them():
    pairs = re.findall(r"(?m)^- (.*)", PAGES[ROOT / "docs" / "combining.md"].lower())
    assert pairs == [f"{each.one.name}, and {each.other.name}".lower() for each in REFUSALS]


def test_all_that_is_public_is_documented():
    keys = alb_xl.minimize_stations(alb_xl.Line([alb_xl.Task("a", 1)]), 1).to_dict()
    for name in (*alb_xl.__all__, *keys):
        assert f"`{name}" in PAGES[ROOT / "docs" / "api.md"]
    assert all(f"`{name}`" in PAGES[ROOT / "docs" / "first-balance.md"] for name in EXAMPLES)


@pytest.mark.parametrize("name", alb_xl.__all__)
def test_each_public_name_explains_its_parameters_with_an_example_that_runs(name):
    public = getattr(alb_xl, name)
    names = {each: getattr(alb_xl, each) for each in alb_xl.__all__}
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, name, "", 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried > failed == 0
    if inspect.isfunction(public) or name in ("Task", "Line", "Operator"):
        named = set(inspect.signature(public).parameters) - {"options", "origin"}
        assert named <= set(re.findall(r"\w+", public.__doc__))


def test_the_keywords_of_the_api_are_the_declared_settings():
    declared = get_type_hints(settings.Options) | {"threads": int | None}
    declared["team"] = get_type_hints(Question)["team"]
    del declared["method"]  # which only Type III takes
    assert get_type_hints(Keywords) == declared
