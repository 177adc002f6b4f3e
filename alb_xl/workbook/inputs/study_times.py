"""The Time column of a time study: a formula on each row's readings and factors."""

from dataclasses import replace

from alb_xl.model.settings import OF_THE_JOB
from alb_xl.model.workbook_format import PREFIX
from alb_xl.reading.reader import Reading
from alb_xl.reading.tables.table import Table
from alb_xl.reading.time_study import MOST_RATING
from alb_xl.reading.workbook_memory import StudyColumns
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import table_column
from alb_xl.workbook.host import Formula


def time_formula(study: StudyColumns) -> str:
    """Return the formula, from the headers of the study's columns in our table."""
    factor_cells = {
        role: table_column(header, this_row=True) for role, header in study.factors.items()
    }
    readings = ",".join(table_column(header, this_row=True) for header in study.readings)
    text = f"AVERAGE({readings})"
    if mean := study.mean and table_column(study.mean, this_row=True):
        text = f'IF({mean}="",{text},{mean})' if readings else mean
    if rating := factor_cells.get("rating"):
        text += f'*IF({rating}="",1,IF({rating}>{MOST_RATING},{rating}/100,{rating}))'
    usual, cell = f"N({PREFIX}allowance)", factor_cells.get("allowance")
    allowance = f'IF({cell}="",{usual},{cell})' if cell else usual
    share = f"{allowance}/IF({allowance}>1,100,1)"
    text += f'*IF({PREFIX}allowance_of="{OF_THE_JOB}",1/(1-{share}),1+{share})'
    if frequency := factor_cells.get("frequency"):
        text += f'*IF({frequency}="",1,{frequency})'
    return text


def refresh_study(book: Book, table: Table, reading: Reading) -> None:
    """Store the results of the formulas anew, for a file that Excel has not calculated."""
    if not (reading.worked and (study := book.memory.study)):
        return
    times, text = dict(study.times), time_formula(study)
    for row, task in zip(reading.rows, reading.line.tasks, strict=True):
        if row in reading.worked.times.by_row:
            times[task.id] = task.time
            if table.grid.value(row, table.times[""]) != task.time:
                book.write(table.grid.cell(row, table.times[""]), [[Formula(text, task.time)]])
    book.remember(study=replace(study, times=times))
