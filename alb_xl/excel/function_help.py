"""What Insert Function shows. It is stored in the add-in, so nothing runs when Excel starts."""

import re

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Package
from alb_xl.base.xlsx.parts import child

_FUNCTIONS = {
    "ALB_STATIONS": "The fewest stations at a cycle time. Text if it is not proven.",
    "ALB_CYCLE_TIME": "The shortest cycle time on a number of stations. Text if it is not proven.",
    "ALB_IDLE_TIME": "The least idle time within limits on both. Text if it is not proven.",
    "ALB_MOVES": "The fewest moves that meet a cycle time. Text if it is not proven.",
    "ALB_BALANCE": "Each task's station, row for row. Give a cycle time, stations, or limits.",
    "ALB_SUMMARY": "The status, bound and figures. Give a cycle time, stations, or limits.",
    "ALB_FRONTIER": "The shortest cycle time for each number of stations.",
    "ALB_CHECK": "OK, or what is wrong with a balance made by hand.",
    "ALB_PLAN": "Takt, stations, efficiency and moves for each period.",
}
_ARGUMENTS = {
    "tasks": "The task table, with or without its header row",
    "cycle_time": "The cycle time",
    "stations": "The number of stations",
    "min_cycle": "The lowest cycle time allowed",
    "max_cycle": "The highest cycle time allowed",
    "min_stations": "The fewest stations allowed",
    "max_stations": "The most stations allowed",
    "assignment": "Each task's station, row for row",
    "periods": "Three columns: period, demand and available hours",
    "time_limit": "Seconds to spend at most. The default is 2",
    "settings": "Two columns: labels as on the Settings sheet, and their values",
}
_HEAD = re.compile(r"Public Function (\w+)\(([^)]*)\)\r\n")
_USER_DEFINED = 14  # the category, whose number is the same in every Excel
_ARGUMENT_HELP = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"


def with_descriptions(source: str) -> str:
    """Return the VBA of the functions, with each one's description where Excel keeps it."""

    def described(head: re.Match[str]) -> str:
        name = head[1]
        return (
            f'{head[0]}Attribute {name}.VB_Description = "{_FUNCTIONS[name]}"\r\n'
            f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{_USER_DEFINED}"\r\n'
        )

    return _HEAD.sub(described, source)


def describe_arguments(addin: Package, source: str) -> None:
    """Add the help for each argument of the functions in this VBA to the add-in's workbook."""
    extensions = child(addin.edit(addin.book), "extLst", ())
    extension = etree.SubElement(extensions, f"{MAIN}ext", uri=_ARGUMENT_HELP, nsmap={"x14": _X14})
    functions = etree.SubElement(extension, f"{{{_X14}}}definedNames")
    for name, signature in _HEAD.findall(source):
        arguments = [each.split()[-1] for each in signature.split(",")]
        function = etree.SubElement(functions, f"{{{_X14}}}definedName", name=name)
        count = str(len(arguments))
        texts = etree.SubElement(function, f"{{{_X14}}}argumentDescriptions", count=count)
        for index, argument in enumerate(arguments):
            text = etree.SubElement(texts, f"{{{_X14}}}argumentDescription", index=str(index))
            text.text = _ARGUMENTS[argument]
