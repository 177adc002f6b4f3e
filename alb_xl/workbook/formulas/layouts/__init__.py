"""What the live formulas do differently on each layout."""

from alb_xl.model.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.workbook.formulas.layouts.straight import StraightCells
from alb_xl.workbook.formulas.layouts.two_sided import TwoSidedCells
from alb_xl.workbook.formulas.layouts.u_shaped import UCells

LAYOUT_CELLS = {STRAIGHT: StraightCells, U_SHAPED: UCells, TWO_SIDED: TwoSidedCells}
