"""The columns of a mixed line: a time for each model, or one time and a count for each."""

from collections.abc import Sequence
from statistics import median

from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.grid import as_text
from alb_xl.reading.roles import model_in
from alb_xl.reading.tables.study_columns import kind_of
from alb_xl.reading.tables.table import SAMPLE_ROWS, Table
from alb_xl.reading.words import fold, is_word, mentions, role_of

_MOST_COUNT = 24


def model_column(table: Table, model: str) -> list[int]:
    """Find a model's column, which is headed by its name, alone or with a word for time."""
    if chosen := table.chosen_as("model", "count"):
        return [column for column in chosen if fold(table.chosen[column].model) == fold(model)]

    def rest(header: str) -> str:
        return f" {fold(header)} ".replace(f" {fold(model)} ", " ", 1)

    mention = {c: rest(h) for c, h in table.headers.items() if f" {fold(model)} " in f" {fold(h)} "}
    fitting = [
        column
        for column, other in mention.items()
        if fold(other) in ("", "model", "qty", "quantity") or role_of(other) == "time"
    ]
    return sorted({*fitting} - {*table.chosen}, key=lambda c: (len(mention[c]), c))[:1]


def count_in(value: object) -> float | None:
    """Return how often a cell says that a task is needed: once for a tick, and never if empty."""
    text = as_text(value)
    if not text.strip("-–—") or text.casefold() in ("no", "n", "false"):
        return 0
    if not text.strip("✓✔√●•○◯*+") or is_word("ticks", text):
        return 1
    is_a_number = looks_like_time(value) and not measure(value, ".,").unit
    return float(measure(value, ".,").amount) if is_a_number else None


def are_counts(table: Table, columns: Sequence[int]) -> bool:
    """Say whether some columns hold ticks or small counts, most of which are 1."""
    if table.ours or not columns or any(table.role(column) == "time" for column in columns):
        return False
    if table.chosen_as("count", "model"):
        return bool(table.chosen_as("count"))
    rows = [row for row in table.rows[:SAMPLE_ROWS] if not _is_a_summary(table, row)]
    counts = [count_in(table.grid.value(row, column)) for row in rows for column in columns]
    given = [count for count in counts if count]
    are_small = all(
        count is not None and count % 1 == 0 <= count <= _MOST_COUNT for count in counts
    )
    return are_small and bool(given) and 2 * given.count(1) >= len(given)


def _is_a_summary(table: Table, row: int) -> bool:
    texts = (value for value in table.grid.rows[row].values() if isinstance(value, str))
    return any(is_word("summary", text) for text in texts)


def _free_columns(table: Table) -> list[int]:
    """Return the columns with a header that could be a model's name."""
    taken = {table.id, table.description, *table.predecessors, *table.successors, *table.chosen}
    return [
        column
        for column, header in table.headers.items()
        if column not in taken.union(*table.gathered.values()) and may_name_a_model(header)
    ]


def may_name_a_model(header: str) -> bool:
    """Say whether a header could be a model's name, alone or with a word for time."""
    is_other = kind_of(header) or mentions("cells", "other_times", header)
    is_other = is_other or mentions("cells", "not_times", model_in(header))
    has_a_name = role_of(model_in(header)) in (None, "from", "to", "serial", "code", "task")
    return bool(header) and has_a_name and (not is_other or fold(header) in ("basic", "standard"))


def times_of_models(table: Table) -> list[int]:
    """Return columns that seem to be each a model's times: much alike wherever both have one."""
    rows = table.rows[:SAMPLE_ROWS]
    numbers = {}
    for column in _free_columns(table):
        cells = {row: table.grid.value(row, column) for row in rows}
        times = {r: float(measure(v, ".,").amount) for r, v in cells.items() if looks_like_time(v)}
        if 4 * len(times) >= len(rows) and len({*times.values()} - {0}) > 1:
            numbers[column] = times

    def are_alike(one: int, other: int) -> bool:
        pairs = [(time, numbers[other].get(row, 0)) for row, time in numbers[one].items()]
        ratios = [max(pair) / min(pair) for pair in pairs if min(pair) > 0]
        return bool(ratios) and median(ratios) <= 1.5

    fullest = max(numbers, key=lambda column: len(numbers[column]), default=0)
    alike = [column for column in numbers if are_alike(fullest, column)]
    return alike if len(alike) > 1 and not are_counts(table, alike) else []


def counts_of_models(table: Table) -> list[int]:
    """Return columns beside one time that seem to tick, for each model, the tasks that it needs."""
    ids = {table.grid.text(row, table.id) for row in table.rows}
    free = [c for c in _free_columns(table) if c not in table.used | table.timed]
    columns = [c for c in free if are_counts(table, [c]) and table.header(c) not in ids]
    ticks = [sum(bool(count_in(table.grid.value(row, c))) for c in columns) for row in table.rows]
    # Most tasks are needed by several models. Ticks under stations are one to a row.
    return columns if 2 * sum(count > 1 for count in ticks) >= len(ticks) else []
