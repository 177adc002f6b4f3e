"""The shapes of a Board in a file, and lines of a real size to show on it."""

import random
from copy import deepcopy

from alb_xl.base.xlsx.package import Package

XDR = "{http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing}"
_VERBS = "Fit", "Fasten", "Route and clip", "Connect", "Inspect", "Press in", "Seal"
_PARTS = "drum bearing", "door hinge", "main harness", "inlet valve", "counterweight", "drain pump"
_HOW = "with four M6 screws", "to the rear panel", "and check its seating", "", "on the left side"


def anchors(package):
    part = next(package.relations(package.sheet_parts()["Board"], "drawing")).part
    return list(package.edit(part))


def name_of(anchor):
    return anchor.find(f".//{XDR}cNvPr").get("name")


def shapes_of(package, task):
    return [each for each in anchors(package) if name_of(each).endswith(f" {task}")]


def _place(anchor):
    return int(anchor.findtext(f"{XDR}from/{XDR}col"))


def shift(anchor, columns, ends=("from", "to")):
    for end in ends:
        column = anchor.find(f"{XDR}{end}/{XDR}col")
        column.text = str(max(0, int(column.text) + columns))


def drag(package, task, columns):
    for anchor in sorted(shapes_of(package, task), key=_place)[-1:]:
        shift(anchor, columns)


def copy(package, task, columns):
    (anchor,) = shapes_of(package, task)
    anchor.addnext(other := deepcopy(anchor))
    shift(other, columns)


def changed(path, change):
    change(package := Package(path.read_bytes()))
    path.write_bytes(package.to_bytes())
    return path


def drawn(path):
    """By the end of a shape's name: its column, its height and its text."""
    return {
        name_of(each).split()[-1]: (
            1 + int(each.findtext(f"{XDR}from/{XDR}col")),
            int(each.find(".//{*}xfrm/{*}ext").get("cy")),
            " ".join(text.text for text in each.iterfind(".//{*}t")),
        )
        for each in anchors(Package(path.read_bytes()))
    }


def plant(count, on_a_station=5):
    """A task table with long descriptions, columns of its own, and today's named stations."""
    rng = random.Random(count)
    rows = [
        [
            "Task",
            "Description",
            "Time",
            "Predecessors",
            "Station",
            "Machine",
            "Value",
            "Parts",
            "Safety",
        ]
    ]
    for n in range(count):
        words = f"{rng.choice(_VERBS)} the {rng.choice(_PARTS)} {rng.choice(_HOW)}".strip()
        before = rng.sample(range(max(0, n - 9), n), min(n, rng.choice((1, 1, 2))))
        rows.append(
            [
                f"W{10 * n + 1010}",
                words,
                rng.randint(4, 24),
                ", ".join(f"W{10 * b + 1010}" for b in before),
                f"OP{10 * (1 + n // on_a_station)}",
                rng.choice(["Nutrunner", "Press", None, None]),
                rng.choice(["value-adding"] * 4 + ["necessary", "waste"]),
                rng.choice([f"{rng.randint(1, 4)} × {rng.randint(40000, 49999)}", None]),
                rng.choice(["Wear cut-resistant gloves", None, None, None]),
            ]
        )
    return rows
