"""What the figures have in common."""

import io
import warnings
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.figure import Figure

_POINTS_PER_INCH = 72
_MOST_PIXELS = 30_000_000
_LONGEST_SIDE = 16_000
# The first has Latin, Greek and Cyrillic. The others bring Chinese, Japanese and Korean.
_FONTS = (
    "DejaVu Sans",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
)


class NotebookFigure(Figure):
    """Shows itself in a notebook, without pyplot and its global state."""

    def _repr_png_(self) -> bytes:
        return as_png(self)[0]


@cache
def literal() -> dict[str, Any]:
    """Options for drawing a user's text as it is, in whichever installed font has its letters."""
    installed = set(font_manager.get_font_names())
    return {"parse_math": False, "fontfamily": [font for font in _FONTS if font in installed]}


def shortened(text: str, letters: int) -> str:
    """Return a text on one line, and cut it to so many letters."""
    text = " ".join(text.split())
    return text if len(text) <= letters else text[: letters - 1] + "…"


def as_png(figure: Figure) -> tuple[bytes, float, float]:
    """Return the picture, and its width and height in points."""
    width, height = map(float, figure.get_size_inches())
    dpi = min(150, (_MOST_PIXELS / (width * height)) ** 0.5, _LONGEST_SIDE / max(width, height))
    file = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(file, format="png", dpi=dpi, facecolor="white")
    return file.getvalue(), width * _POINTS_PER_INCH, height * _POINTS_PER_INCH
