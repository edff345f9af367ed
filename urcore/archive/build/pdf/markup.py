"""Quoting for Typst."""

import re


def string(text: str) -> str:
    """A string literal."""
    return '"' + re.sub(r'(["\\])', r"\\\1", text).replace("\n", r"\n") + '"'


def escaped(text: str) -> str:
    r"""Markup that prints the text as it is, with HTML's view of white space.

    >>> print(escaped("$5\n #a"))
    \$5 \#a
    """
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", re.sub(r"[ \t\r\n]+", " ", text))
