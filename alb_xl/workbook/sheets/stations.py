"""The Stations sheet: each station's tasks, to print."""

from fractions import Fraction
from typing import Any

from alb_xl import palette
from alb_xl.balance import Balance
from alb_xl.line import time_of
from alb_xl.quantities import show
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import (
    LAST_ROW,
    LINED,
    NUMBER,
    TEXT,
    Page,
)


def build(book: Any, name: str) -> None:
    page = Page.hidden(
        book,
        name,
        "station_sheets",
        [(16, TEXT), (52, TEXT), *[(11, NUMBER)] * 3],
        "Station sheets",
    )
    page.define("station_sheets", "A4")
    page.rows(
        f"A4:E{LAST_ROW}",
        ('$C4="Time"', looks.HEADER),
        ('$A4<>""', LINED),
        ('$B4="Overload"', looks.ALERT),
        ('$B4<>""', {"italic": True, "bg_color": palette.PANEL}),
        decimals="CDE",
    )


def write(book: Book, balance: Balance) -> None:
    rows: list[list[object]] = []
    for number, (tasks, crew) in enumerate(zip(balance.stations, balance.crews, strict=True), 1):
        staff = f"{crew} operators, each on a unit for {crew} cycles" if crew > 1 else None
        rows.append([f"Station {number}", staff, "Time", "Start", "End"])
        start = Fraction()
        for task in tasks:
            time = time_of(balance.line, task)
            rows.append([task.id, task.description, time, start, start + time])
            start += time
        end = crew * balance.cycle_time
        rows += [
            [
                None,
                "Idle time" if start <= end else "Overload",
                abs(end - start),
                *sorted((start, end)),
            ],
            [],
        ]
    book.put_block("station_sheets", rows)
    caption(
        book,
        "station_sheets",
        f"Cycle time {show(balance.cycle_time)} {balance.line.unit}. Tasks are in working order.",
    )
