"""The formula of the task table's Check column, which looks its row up on Calc."""

from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.formulas.band import table_column

UNASSIGNED = "Unassigned"
BEYOND = "Past the last station on Balance: click Check"
_UNKNOWN = "No station on Balance has this name: click Check"
_LATE = "A predecessor is on a later station"


def station_number(name: str) -> str:
    """Return a formula for the number of the station that has this name, or for 0."""
    literally = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(TRIM({name}),"~","~~"),"*","~*"),"?","~?")'
    return f"IFERROR(MATCH(IF(ISTEXT({name}),{literally},{name}),{PREFIX}station_names,0),0)"


def row_in_table(task: str) -> str:
    """Return the formula for a row's number within the table, from the header of the ids."""
    column = table_column(task).partition("[")[2].strip("[]")
    return f"ROW()-ROW({PREFIX}tasks[[#Headers],[{column}]])"


def check_formula(
    task: str, predecessors: str | None, station: str, searches: bool = True, named: bool = False
) -> str:
    """Return the formula of the Check column, from its neighbours' headers.

    A row that is new, or whose predecessors were retyped, has no links on Calc. Where the layout
    allows, it falls back on searching its list for each id, which is slower.
    """
    ids, stations, here = table_column(task), table_column(station), table_column(station, True)

    def listed(text: str) -> str:
        return f'","&UPPER(SUBSTITUTE(SUBSTITUTE({text},";",",")," ",","))&","'

    overload = f"INDEX({PREFIX}overloads,{here})"
    fallback = f'IF({overload}="","OK",{overload})'
    if predecessors:
        is_before = f"ISNUMBER(FIND({listed(ids)},{listed(table_column(predecessors, True))}))"
        later = f'SUMPRODUCT({is_before}*({ids}<>"")*ISNUMBER({stations})*({stations}>{here}))'
        fallback = f'IF({later}>0,"{_LATE}",{fallback})'
    if named or not searches:
        fallback = '"Changed: click Check"'
    known = f"INDEX({PREFIX}problems,MATCH({row_in_table(task)},{PREFIX}checked,0))"
    if named:
        return (
            f'IF({table_column(task, True)}="","",IF({here}="","{UNASSIGNED}",'
            f'IF({station_number(here)}=0,"{_UNKNOWN}",IFERROR({known},{fallback}))))'
        )
    return (
        f'IF({table_column(task, True)}="","",IF(OR(N({here})<1,MOD(N({here}),1)>0),"{UNASSIGNED}",'
        f'IF({here}>ROWS({PREFIX}overloads),"{BEYOND}",IFERROR({known},{fallback}))))'
    )
