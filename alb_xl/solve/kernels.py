"""All that is compiled, so that an installer can do it beforehand."""

from alb_xl.solve.layouts.two_sided import engine as two_sided
from alb_xl.solve.local import engine as local
from alb_xl.solve.search import engine as search

KERNELS = (search.KERNEL, local.KERNEL, two_sided.KERNEL)
