"""The errors that bad input raises, and the checks of options that every layer shares."""

from collections.abc import Collection
from math import isfinite
from numbers import Integral, Real


class InputError(ValueError):
    """The data or an option cannot be used; the message says why."""


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise InputError(f"{name} must be one of {listed}; got {value!r}")


def check_count(name: str, value: object, least: int = 0) -> int:
    """Return a whole number of at least ``least``, or refuse it."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}; got {value!r}")
    return int(value)


def check_number(name: str, value: object) -> float:
    """Return a finite real number, or refuse it."""
    if isinstance(value, bool) or not isinstance(value, Real) or not isfinite(value):
        raise InputError(f"{name} must be a finite number; got {value!r}")
    return float(value)


def check_length(nobs: int, least: int, what: str) -> None:
    """Refuse a series that is too short, giving the least length."""
    if nobs < least:
        raise InputError(
            f"the series is too short: {what} needs at least {least} observations, "
            f"and it has {nobs}"
        )
