"""Which number formats show a time, in whatever language Excel gives them.

The letters differ (h:mm, ч:мм, gg:mm, u:mm, t.mm), but the shape does not: each field is one
letter, once or twice.
"""

import re

_ELAPSED = r"\[([^\W\d_])\1?\]"
_UNITS = "[時时分秒시분초]"  # Japanese, Chinese and Korean formats have these without quotes
_NO_CODE = re.compile(rf'"[^"]*"|[\\_*].|(?!{_ELAPSED})\[[^\]]*\]|am/pm|a/p|{_UNITS}')
_FIELD = re.compile(r"([^\W\d_])\1?")
_PARTS_OF_A_SECOND = re.compile(r"(?<=[^\W\d_])[.,]0+")
_DAY_OR_YEAR = re.compile("[djya]")  # unless there is a colon: in Turkish, d is the minute


def _codes(number_format: str) -> str:
    """Return the format for a number above 0, without its texts, colours and spacing."""
    return _NO_CODE.sub(" ", number_format.lower()).partition(";")[0]


def is_clock_format(number_format: str) -> bool:
    """Say whether a format shows a time of day or a duration, and no date."""
    codes = _PARTS_OF_A_SECOND.sub("", _codes(number_format))
    fields = re.findall(r"[^\W\d_]+", codes)
    if not fields or not all(map(_FIELD.fullmatch, fields)) or re.search("[0#?@/y-]", codes):
        return False
    return ":" in codes or not _DAY_OR_YEAR.search(codes)


def is_duration_format(number_format: str) -> bool:
    """Say whether a format runs past 24 hours, as [h]:mm does."""
    return bool(re.search(_ELAPSED, _codes(number_format)))
