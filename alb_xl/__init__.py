from alb_xl.api import *
from alb_xl.line import Line, Task
