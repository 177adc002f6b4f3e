"""Render the manual's pictures from the real workbooks: python docs/render.py

It needs LibreOffice and poppler's pdftoppm and pdftotext.
"""

import re
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

DOCS = Path(__file__).parent
# Each picture's workbook, and the title of its sheet.
PICTURES = {
    "line": ("kettle", "Line"),
    "balance": ("e-bike", "Balance"),
    "board": ("e-bike", "Board"),
    "stations": ("e-bike", "Station sheets"),
    "diagram": ("e-bike", "Precedence diagram"),
    "methods": ("e-bike", "Against the hand methods"),
    "options": ("planning", "Options"),
    "plan": ("planning", "Plan"),
    "rules": ("rules", "Line"),
    "moves": ("rebalance", "Moves"),
    "trade-off": ("trade-off", "What each move buys"),
    "team": ("sewing-team", "Team"),
    "manning": ("sewing-team", "Manning"),
    "shift-board": ("sewing-team", "Shift board"),
    "chances": ("varying-times", "Balance"),
    "simulation": ("varying-times", "Simulation"),
    "sequence": ("washer", "Sequence"),
    "standard-work": ("gear-cell", "Standard work combination chart"),
    "what-if": ("what-if", "Demand against stations"),
    "u-cell": ("u-cell", "Plan view"),
    "two-sided": ("two-sided", "Balance"),
}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def render(pdf: Path, title: str, target: Path) -> None:
    pages = output_of("pdftotext", "-layout", pdf, "-").split("\f")
    page = str(1 + [re.split(r"\n|\s{3}", text.strip())[0] for text in pages].index(title))
    output_of("pdftoppm", "-r", "150", "-png", "-singlefile", "-f", page, pdf, pdf.with_suffix(""))
    picture = Image.open(pdf.with_suffix(".png")).convert("RGB")
    above_footer = picture.crop((0, 0, picture.width, picture.height - 85))
    content = above_footer.crop(ImageOps.invert(above_footer).getbbox())
    ImageOps.expand(content, 12, "white").quantize(128).save(target, optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        books = {DOCS.parent / "templates" / f"{book}.xlsx" for book, _ in PICTURES.values()}
        output_of("soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, *books)
        for name, (book, title) in PICTURES.items():
            render(Path(folder, f"{book}.pdf"), title, DOCS / "pictures" / f"{name}.png")


if __name__ == "__main__":
    main()
