"""Our shapes in a live workbook. addin/AlbShapes.bas does the work, so that it takes one call."""

from collections.abc import Sequence

from alb_xl.workbook.host import SHAPE_PREFIX, Shape, ShapePlace

_LETTERS_IN_A_CELL = 7000
_PARTS = 100  # of a point or a column. Whole numbers read alike in every language


def _colour(code: str) -> int:
    """Return a colour as VBA counts it, with red in the lowest byte."""
    return int.from_bytes(bytes.fromhex(code.removeprefix("#")), "little")


def _record(shape: Shape) -> str:
    sizes = (round(_PARTS * points) for points in (shape.top, shape.height, shape.weight))
    colours = map(_colour, (shape.fill, shape.border, shape.ink))
    fields = SHAPE_PREFIX + shape.name, shape.columns[0], shape.columns[-1], *sizes, *colours
    return "\t".join([*map(str, fields), *shape.lines])


def as_cells(shapes: Sequence[Shape]) -> list[str]:
    """Return texts with a line for each shape, as DrawShapes reads them."""
    cells: list[str] = []
    for record in map(_record, shapes):
        if cells and len(cells[-1]) + len(record) < _LETTERS_IN_A_CELL:
            cells[-1] += f"\n{record}"
        else:
            cells.append(record)
    return cells


def places_in(text: str) -> list[ShapePlace]:
    """Read what ShapePlaces returns."""
    records = (line.split("\t") for line in text.replace("\r", "\n").split("\n") if line)
    return [
        ShapePlace(name.removeprefix(SHAPE_PREFIX), int(left) / _PARTS, int(right) / _PARTS)
        for name, left, right in records
    ]
