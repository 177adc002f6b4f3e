"""Branch, bound and remember: do the tasks fit on m stations at cycle c?

`tables`, `tree`, `pruning`, `loads`, `children` and `kernel` are the kernel: plain Python in the
subset that numba compiles, with no allocation, so that small lines can run it without compiling.
"""
