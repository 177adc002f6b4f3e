"""A beam search that places each task on a side and in time."""
