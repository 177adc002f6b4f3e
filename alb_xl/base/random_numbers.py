"""Random numbers for the kernels, which are the same whether or not they run compiled."""

from alb_xl.base.compiled import Row


def draw(counters: Row, seed_at: int, below: int) -> int:
    """Draw a whole number below a limit, and leave the next seed where this one was.

    This is Marsaglia's multiply-with-carry in base 2³¹, which never overflows a signed integer.
    """
    seed = counters[seed_at]
    counters[seed_at] = seed = 2147483085 * (seed & 0x7FFFFFFF) + (seed >> 31)
    drawn: int = (seed & 0x7FFFFFFF) * below >> 31
    return drawn
