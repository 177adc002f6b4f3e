"""The work order on the Moves sheet: what opens and closes, and what changes at each station."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, zip_longest

from alb_xl.balance.balance import Balance
from alb_xl.balance.equipment import machines_by_station
from alb_xl.balance.matching import positions_of
from alb_xl.base.quantities import counted, plural
from alb_xl.model.rules.machines import machine_list

Rows = list[list[object]]

ACTION = "Action"


def work_order(before: Balance, after: Balance) -> list[Rows]:
    """Return its parts, each with a heading: first the line's, and then each station's."""
    return _WorkOrder(before, after).parts()


class _WorkOrder:
    """A place is a station that stands today or will: its number today, and its new number."""

    def __init__(self, before: Balance, after: Balance) -> None:
        self._before, self._after, today = before, after, len(before.crews)
        origins = [after.origin_of(number) for number in range(1, len(after.crews) + 1)]
        self._origins = tuple(o if o and o <= today else None for o in origins)
        self._position = positions_of(self._origins)
        self._closed = [old for old in range(1, today + 1) if old not in self._position]
        self._rows = defaultdict[tuple[int, int], Rows](list)

    def _place(self, old: int = 0, new: int = 0) -> tuple[int, int]:
        return (old, self._position.get(old, 0)) if old else (self._origins[new - 1] or 0, new)

    def _name(self, place: tuple[int, int]) -> str:
        """Where numbers shift, a station has both of its numbers."""
        old, new = self._before.name_of(place[0]), self._after.name_of(place[1])
        if self._after.names or old == new:
            return new or old
        if old and new:
            return f"{new} (old {old})"
        return f"{new} (new)" if new else f"old {old}"

    def parts(self) -> list[Rows]:
        self._move_tasks()
        self._move_machines()
        places = [*(self._place(new=n + 1) for n in range(len(self._origins)))]
        for old in self._closed:
            following = (i for i, place in enumerate(places) if place[0] > old)
            places.insert(next(following, len(places)), (old, 0))
        line = [*self._openings(), *self._crews(places)]
        parts: list[Rows] = []
        if line:
            parts.append([["Work order: the line", ACTION, None, None], *line])
        for place in filter(self._rows.__contains__, places):
            heading: list[object] = [f"Station {self._name(place)}", ACTION, "Station", None]
            parts.append([heading, *sorted(self._rows[place], key=lambda r: r[1] != "Leaves for")])
        return parts

    def _openings(self) -> Iterator[list[object]]:
        after = self._after
        for old in self._closed:
            yield [f"Station {self._name((old, 0))}", "Close", None, "Once its tasks have left"]
        for new, origin in enumerate(self._origins, 1):
            if origin is None:
                where = f"After station {self._name(self._place(new=new - 1))}" if new > 1 else ""
                yield [f"Station {self._name((0, new))}", "Open", None, where or "At the start"]
        shifts = [(old, new) for old, new in self._position.items() if old != new]
        for (first, to), (last, end) in _runs(shifts) if not after.names else ():
            were, are = (f"{a} to {b}" if a < b else f"{a}" for a, b in ((first, last), (to, end)))
            stations = plural("Station", last + 1 - first)
            yield [f"{stations} old {were}", "Renumber", None, f"As {are}"]

    def _crews(self, places: list[tuple[int, int]]) -> Iterator[list[object]]:
        for old, new in places:
            was = self._before.crews[old - 1] if old else 1
            for _, side, tasks, _ in (w for w in self._after.workplaces if w.station == new):
                person = self._after.person_at(new, side)
                if person and tasks and person.station != old:
                    words = f"With {person.name}" + (f", on the {side}" if side else "")
                    yield [f"Station {self._name((old, new))}", "Staff", None, words]
            if new and (crew := self._after.crews[new - 1]) != was:
                yield [
                    f"Station {self._name((old, new))}",
                    "Staff",
                    None,
                    f"With {counted(crew, 'operator')}",
                ]

    def _move(
        self, what: str, source: tuple[int, int] | None, target: tuple[int, int] | None, words: str
    ) -> None:
        if source:
            way = ["Leaves for", self._name(target)] if target else ["Is spare", None]
            self._rows[source].append([what, *way, words])
        if target:
            way = ["Comes from", self._name(source)] if source else ["Is new", None]
            self._rows[target].append([what, *way, words])

    def _move_tasks(self) -> None:
        moved = {task.id for task in self._after.moves}
        for task in self._after.working_order:
            if task.id in moved or not task.station:
                source = self._place(old=task.station) if task.station else None
                target = self._place(new=self._after.assignment[task.id])
                self._move(task.id, source, target, task.description)

    def _move_machines(self) -> None:
        """A machine that one station frees goes to another that needs its kind."""
        change = defaultdict[str, Counter[tuple[int, int]]](Counter)
        for old, machines in enumerate(machines_by_station(self._before), 1):
            for kind, count in machines.items():
                change[kind][self._place(old=old)] -= count
        for new, machines in enumerate(machines_by_station(self._after), 1):
            for kind, count in machines.items():
                change[kind][self._place(new=new)] += count
        for kind, counts in change.items():
            ways = Counter(zip_longest((-counts).elements(), (+counts).elements()))
            for (source, target), count in ways.items():
                self._move(machine_list({kind: count}), source, target, "Machine")


def _runs(shifts: list[tuple[int, int]]) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """Yield the first and last of each run of neighbours whose numbers shift alike."""
    for _, run in groupby(
        enumerate(shifts), lambda each: (each[1][0] - each[0], each[1][1] - each[0])
    ):
        shifts_of_run = [shift for _, shift in run]
        yield shifts_of_run[0], shifts_of_run[-1]
