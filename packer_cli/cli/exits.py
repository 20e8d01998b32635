"""Exit codes. Users' scripts rely on them."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    USAGE = 2
    CARGO_LEFT = 3
    BUSY = 75  # EX_TEMPFAIL: try again later
