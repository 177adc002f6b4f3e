"""The whole manual as one web page with its pictures in it, for the Help button."""

import base64
import re
from pathlib import Path

from markdown_it import MarkdownIt

from alb_xl.base import palette
from alb_xl.base.compiled import cache_root
from alb_xl.base.shipped import shipped

_STYLE = f"""
body {{ font: 17px/1.5 Calibri, sans-serif; color: {palette.INK} }}
section {{ max-width: 52em; margin: 2em auto }}
h1, h2 {{ color: {palette.NAVY} }}
section + section {{ border-top: 3px solid {palette.NAVY}; margin-top: 3em }}
img {{ max-width: 100% }}
table {{ border-collapse: collapse }}
td, th {{ border-bottom: 1px solid {palette.RULE}; padding: .3em 1em .3em 0; text-align: left }}
pre {{ background: {palette.PANEL}; padding: .6em; overflow-x: auto }}
"""


def write_manual() -> Path:
    """Put the README first, and then the pages in the order in which it lists them."""
    docs = shipped("docs")
    readme = docs.parent / "README.md"
    contents = readme.read_text("utf-8").partition("## Manual")[2]
    names = dict.fromkeys(re.findall(r"\(docs/([\w-]+\.md)\)", contents))
    sections = "".join(map(_section, [readme, *(docs / name for name in names)]))
    head = '<!doctype html><html lang="en"><meta charset="utf-8"><title>alb-xl</title>'
    path = cache_root() / "help.html"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{head}<style>{_STYLE}</style>{sections}</html>", "utf-8")
    return path


def _section(page: Path) -> str:
    def heading(found: re.Match[str]) -> str:
        return f'<h2 id="{page.stem}.{found[1].lower().replace(" ", "-")}">{found[1]}</h2>'

    def picture(found: re.Match[str]) -> str:
        content = base64.b64encode((page.parent / found[1]).read_bytes()).decode()
        return f'<img src="data:image/png;base64,{content}"'

    def link(found: re.Match[str]) -> str:
        """One that leads out of the manual, as to a source file, becomes plain text."""
        target, _, anchor = found[1].partition("#")
        if target and not target.endswith(".md"):
            return found[2]
        place = ".".join(filter(None, [Path(target).stem or page.stem, anchor]))
        return f'<a href="#{place}">{found[2]}</a>'

    html: str = MarkdownIt().enable("table").render(page.read_text("utf-8"))
    html = re.sub("<h2>(.*?)</h2>", heading, html)
    html = re.sub(r'(?s)<a href="(.*?)">(.*?)</a>', link, html)
    html = re.sub('<img src="(.*?)"', picture, html)
    return f'<section id="{page.stem}">{html}</section>'
