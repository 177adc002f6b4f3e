"""The native charts. Each reads a band of cells."""

import re
from typing import Any

from alb_xl.base import palette
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.model.workbook_format import CHART_COLUMNS, CHART_SLOTS

_POINTS = 11  # which prints at 8 when a wide sheet is scaled down to the page
_FONT = {"color": palette.INK, "size": _POINTS}
_AXIS_TITLE = {"color": palette.MUTED, "size": _POINTS, "bold": False}
_SLOT_COUNT = sum(CHART_SLOTS)
_C15 = 'xmlns:c15="http://schemas.microsoft.com/office/drawing/2012/chart"'


def _column(band: Area, offset: int) -> str:
    return absolute(band._replace(left=band.left + offset, right=band.left + offset))


def _dress(
    chart: Any,
    across: str,
    up: str,
    size: tuple[int, int],
    from_zero: bool = True,
    number_format: str = "General",
) -> None:
    chart.set_title({"none": True})
    chart.set_x_axis(
        {"name": across, "name_font": _AXIS_TITLE, "num_font": _FONT, "major_tick_mark": "none"}
        | {"line": {"none": True}}
    )
    grid = {"visible": True, "line": {"color": palette.PANEL}}
    chart.set_y_axis(
        {"name": up, "name_font": _AXIS_TITLE, "num_font": _FONT, "major_gridlines": grid}
        | {"line": {"none": True}, "num_format": number_format, "min": 0 if from_zero else None}
    )
    chart.set_chartarea({"border": {"color": palette.RULE}})
    chart.set_size({"width": size[0], "height": size[1]})


def _labelled_series() -> list[tuple[int, int]]:
    """The value column and the label column of each series that has labels, in chart order."""
    first, at = len(CHART_COLUMNS), CHART_COLUMNS.index
    slots = [(first + slot, first + _SLOT_COUNT + slot) for slot in range(_SLOT_COUNT)]
    return [
        *slots,
        (at("rest"), at("rest label")),
        (at("top"), at("load label")),
        (at("top"), at("over label")),
    ]


def yamazumi(book: Any, band: Area, size: tuple[int, int]) -> Any:
    """Return the chart of each station's tasks, stacked under the cycle time."""
    bars, lines = (
        book.add_chart({"type": "column", "subtype": "stacked"}),
        book.add_chart({"type": "line"}),
    )
    *segments, load, over = (
        {"categories": "=" + _column(band, 0), "values": "=" + _column(band, values)}
        for values, _ in _labelled_series()
    )
    colours = [
        colour
        for colour, count in zip(palette.VALUE_COLOURS, CHART_SLOTS, strict=True)
        for _ in range(count)
    ]
    for series, (fill, text) in zip(segments, [*colours, (palette.RULE, palette.INK)], strict=True):
        labels = {"value": True, "position": "center", "font": {"color": text, "size": _POINTS}}
        look = {"fill": {"color": fill}, "border": {"color": "#FFFFFF"}, "gap": 15}
        bars.add_series(series | look | {"name": "Tasks", "data_labels": labels})
    for name, series, colour in ("Load", load, palette.INK), ("Overload", over, palette.ALERT):
        labels = {
            "value": True,
            "position": "above",
            "font": {"color": colour, "size": _POINTS, "bold": True},
        }
        lines.add_series(series | {"name": name, "line": {"none": True}, "data_labels": labels})
    cycle = {"values": "=" + _column(band, CHART_COLUMNS.index("cycle")), "name": "Cycle time"}
    lines.add_series(
        load | cycle | {"line": {"color": palette.ALERT, "width": 1.5, "dash_type": "dash"}}
    )
    target = {"values": "=" + _column(band, len(CHART_COLUMNS) + 2 * _SLOT_COUNT), "name": "Target"}
    lines.add_series(
        load | target | {"line": {"color": palette.NAVY, "width": 1.5, "dash_type": "round_dot"}}
    )
    bars.combine(lines)
    _dress(bars, "", "Load by station", size)
    every_name = {"num_font": _FONT, "interval_unit": 1, "major_tick_mark": "none"}
    bars.set_x_axis(every_name | {"line": {"none": True}})
    bars.set_legend({"none": True})
    return bars


def with_labels_from_cells(chart: str, band: Area) -> str:
    """Make each series' labels show cells, as Excel 2013 and later do with "Value From Cells".

    XlsxWriter has no option for this.
    """
    labels = iter(_column(band, column) for _, column in _labelled_series())

    def patch(series: re.Match[str]) -> str:
        found = re.search(r"<c:dLbls>(.*?)<c:showVal[^>]*>.*?</c:dLbls>", series[0])
        if not found:
            return series[0]
        look, cells = found[1], next(labels)
        shown = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
        flags = "".join(f'<c:show{what} val="0"/>' for what in shown)
        extension = (
            f'<c:extLst><c:ext uri="{{CE6537A1-D6FC-4f65-9D91-7224C49458BB}}" '
            f"{_C15}>%s</c:ext></c:extLst>"
        )
        from_cells = '<c15:showDataLabelsRange val="1"/>'
        source = (
            f'<c:extLst><c:ext uri="{{02D57815-91ED-43cb-92C2-25804820EDAC}}" {_C15}>'
            "<c15:datalabelsRange>"
            f"<c15:f>{cells}</c15:f><c15:dlblRangeCache/></c15:datalabelsRange></c:ext></c:extLst></c:ser>"
        )
        patched = series[0].replace(
            found[0], f"<c:dLbls>{look}{flags}{extension % from_cells}</c:dLbls>"
        )
        return patched.replace("</c:ser>", source)

    return re.sub(r"<c:ser>.*?</c:ser>", patch, chart)


def frontier(book: Any, band: Area, counted: Area, size: tuple[int, int]) -> Any:
    """Return the chart of the shortest cycle time for each size."""
    chart = book.add_chart({"type": "column"})
    for offset, name, colour in (
        (1, "Shortest cycle time", "#9DBEDE"),
        (2, "Best", palette.NAVY),
    ):
        chart.add_series(
            {
                "name": name,
                "categories": "=" + _column(band, 0),
                "values": "=" + _column(band, offset),
            }
            | {"fill": {"color": colour}, "overlap": 100, "gap": 50}
        )
    _dress(chart, "=" + absolute(counted), "Cycle time", size)
    chart.set_legend({"position": "top", "font": _FONT})
    return chart


def people_loads(book: Any, band: Area, size: tuple[int, int]) -> Any:
    """Return the chart of each person's load in a manning, coloured by how tight it is."""
    chart = book.add_chart({"type": "column", "subtype": "stacked"})
    colours = {"Time to spare": "#9DBEDE", "Tight": palette.NAVY, "Too much": palette.ALERT}
    for offset, (name, colour) in enumerate(colours.items(), 1):
        cells = {"categories": "=" + _column(band, 0), "values": "=" + _column(band, offset)}
        chart.add_series(cells | {"name": name, "fill": {"color": colour}, "gap": 30})
    _dress(chart, "", "Load", size, number_format="0%")
    upright = _FONT | {"rotation": -90}
    chart.set_x_axis(
        {
            "num_font": upright,
            "major_tick_mark": "none",
            "interval_unit": 1,
            "num_format": "General",
        }
    )
    chart.set_legend({"position": "top", "font": _FONT})
    return chart


def time_shares(book: Any, band: Area, size: tuple[int, int]) -> Any:
    """Return the chart of each station's time working, blocked, starved and down."""
    chart = book.add_chart({"type": "column", "subtype": "percent_stacked"})
    colours = palette.VALUE_COLOURS[0][0], palette.VALUE_COLOURS[2][0], palette.VALUE_COLOURS[1][0]
    names = "Working", "Blocked", "Starved", "Down"
    for offset, name, colour in zip(range(2, 6), names, (*colours, palette.INK), strict=True):
        cells = {"categories": "=" + _column(band, 0), "values": "=" + _column(band, offset)}
        chart.add_series(cells | {"name": name, "fill": {"color": colour}, "gap": 30})
    _dress(chart, "Station", "Share of the time", size, number_format="0%")
    chart.set_legend({"position": "top", "font": _FONT})
    return chart


def trade_off(book: Any, band: Area, size: tuple[int, int]) -> Any:
    """Return the chart of what each further move gains."""
    chart = book.add_chart({"type": "line"})
    marker = {
        "type": "circle",
        "size": 6,
        "fill": {"color": palette.NAVY},
        "border": {"none": True},
    }
    cells = {"categories": "=" + _column(band, 0), "values": "=" + _column(band, 1)}
    chart.add_series(
        cells | {"name": "Best answer", "line": {"color": palette.NAVY}, "marker": marker}
    )
    _dress(chart, "Most moves", "Best answer", size, from_zero=False)
    chart.set_legend({"none": True})
    return chart


def drift(book: Any, band: Area, size: tuple[int, int]) -> Any:
    """Return the chart of when a station is through with each unit, against its window."""
    chart = book.add_chart({"type": "line"})
    lines = {
        "Work ends": {"color": palette.NAVY, "width": 1.25},
        "Cycle": {"color": palette.MUTED, "width": 1.25, "dash_type": "round_dot"},
        "A helper takes over": {"color": palette.ALERT, "width": 1.5, "dash_type": "dash"},
    }
    for offset, (name, line) in enumerate(lines.items()):
        chart.add_series({"name": name, "values": "=" + _column(band, offset), "line": line})
    _dress(chart, "", "Time since it came in", size)
    across = {"name": "Unit, as launched", "name_font": _AXIS_TITLE, "num_font": _FONT}
    chart.set_x_axis(across | {"interval_unit": 50, "major_tick_mark": "none"})
    chart.set_legend({"position": "top", "font": _FONT})
    return chart
