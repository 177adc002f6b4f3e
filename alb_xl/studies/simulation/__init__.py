"""Simulating a line whose times vary: what it really builds, and what buffers would buy."""
