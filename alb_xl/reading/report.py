"""What the reader has to say, gathered so that all faults are told at once."""

from dataclasses import dataclass, field

from alb_xl.errors import Cell, Fault


@dataclass
class Report:
    """What reading a table has met: faults, warnings, and what it assumed."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # For the summary of what was read.
    place: str = ""
    unit_assumed: bool = False
    precedence_from: list[str] = field(default_factory=list)
    link_cells: list[Cell] = field(default_factory=list)
    left_out: str = ""
    time_study: str = ""  # how the times were worked out, if they were
    summary: str = ""  # that of the table that the tasks were copied from

    def fault(self, cell: Cell | None, message: str) -> None:
        """Note something that keeps the table from being read."""
        self.faults.append(Fault(message, cell))

    def warn(self, cell: Cell | None, message: str) -> None:
        """Note something that was read, and may not be meant so."""
        self.warnings.append(Fault(message, cell))
