"""The workbook format. Everything is found through names, so sheets and cells may move.

A name is the prefix and a key. A released key, header or setting never changes its meaning.
"""

FORMAT_VERSION = 4
# Not "alb_": in Excel, a name alb_stations would hide the function ALB_STATIONS.
PREFIX = "albxl_"
TASKS = "tasks"
TASK_HEADERS = ("Task", "Description", "Time", "Predecessors", "Station", "Check")
# The columns that a layout adds to the task table.
PLACED_ON, STARTS_AT = "Placed on", "Starts at"
ORDER = "Order in station"  # which a line with set-ups adds
# The floor as it stands, and the live columns beside it. OURS tells one from a user's of that name.
TODAY, MOVE, COULD_GO_TO = "Today", "Move", "Could go to"
OURS = " (alb-xl)"
# With a team, the first of the further columns on Balance takes names. Two sides have one each.
OPERATOR = "Operator"

FIGURES = {
    "stations": "Stations",
    "cycle_time": "Cycle time",
    "bottleneck": "Bottleneck",
    "idle_time": "Idle time",
    "efficiency": "Efficiency",
    "balance_delay": "Balance delay",
    "smoothness": "Smoothness index",
    "minimum": "Theoretical minimum",
    "output": "Output per hour",
}

# Blocks whose columns are found by these headers, so that the user may insert others.
HEADERS = {
    "loads": ("Station", "Load", "Idle time", "Utilisation", "Tasks in working order", "Check"),
    "options": (
        "Stations",
        "Cycle time",
        "Output per hour",
        "Idle time",
        "Efficiency",
        "Proof",
        "Note",
    ),
    "mix": ("Model", "Demand"),
    "changes": ("Figure", "Before", "After"),
    "moves": ("Task", "From", "To", "Description"),
    "trade_off": ("Most moves", "Stations", "Cycle time", "Idle time", "Proof", "Share of gain"),
    "move_lists": ("Most moves", "Task", "From", "To", "Description"),
    "periods": ("Period", "Demand", "Available hours"),
    "plan": ("Takt", "Stations", "Efficiency", "Moves", "Proof"),
    "methods": (
        "Method",
        "Stations",
        "Cycle time",
        "Idle time",
        "Efficiency",
        "This balance saves",
    ),
}


def size_header(counts: str) -> str:
    """Return the header of a block's size: "Stations", or "Operators" where those are counted."""
    return f"{counts.title()}s"


def headers_of(key: str, counts: str) -> list[object]:
    """Return a block's headers, with "Operators" for "Stations" where those are counted."""
    return [size_header(counts) if header == "Stations" else header for header in HEADERS[key]]


# The charts read fixed bands of the hidden Calc sheet. Rows that are not in use are hidden.
CHART_STATIONS = 60
CHART_OPTIONS = 60
# Stacked segments for each value class. A task with no class is drawn as value-adding.
CHART_SLOTS = (14, 6, 4)
# The Yamazumi band starts with these columns, and then has the slots' times, their labels, and the
# target.
CHART_COLUMNS = ("station", "cycle", "top", "load label", "over label", "rest", "rest label")
