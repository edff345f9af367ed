"""Headings in words and symbols for the keys of the result files."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any

import pandas as pd

from urcore.archive.prose import level_text
from urcore.archive.published import key_text

Labels = Mapping[Any, str]

# A key's name gives its heading; a (key, value) pair or a bare value gives that value's label.
LABELS: Labels = {
    "nobs": "$T$",
    "n_units": "$N$",
    "lags": "Lags",
    "rho": r"$\rho$",
    "phi": r"$\phi$",
    "theta": r"$\theta$",
    "alpha": r"$\alpha$",
    "gamma": r"$\gamma$",
    "tau": r"$\tau$",
    "drift": r"$\beta$",
    "c_bar": r"$\bar c$",
    **{name: f"${name}$" for name in "cgkmpqv"},
    "quantile": "Probability to the left",
    "trend": "Deterministic terms",
    ("trend", "n"): "None",
    ("trend", "c"): "Constant",
    ("trend", "ct"): "Constant and trend",
    "df": "DF",
    "adf": "ADF",
    "df_rho": r"DF ($\rho$)",
    "df_gls": "DF-GLS",
    "df_glsu": "DF-GLSu",
    "max": "MAX",
    "ws": "WS",
    "real_gnp": "Real GNP",
    "nominal_gnp": "Nominal GNP",
    "real_per_capita_gnp": "Real GNP per head",
    "gnp_deflator": "GNP deflator",
    "us": "US",
    "uk": "UK",
}


class Verbatim(str):
    """Text from a reader's file, which is never taken for math or for a label's code."""


def heading(key: str, labels: Labels) -> str:
    """The heading of a key's column."""
    return labels.get(key, _words(key))


def value_label(key: str, value: Any, labels: Labels) -> str:
    """One value of a key, without the key's name."""
    if isinstance(value, Verbatim):
        return value
    if (key, value) in labels:
        return labels[key, value]
    if isinstance(value, str):
        return labels.get(value, _words(value))
    if not pd.isna(value) and key == "level":
        return level_text(value)
    return r"$\infty$" if value == inf else key_text(value).replace("-", "−")


def named_value(key: str, value: Any, labels: Labels) -> str:
    """One value of a key, with the key's name where the value would not explain itself."""
    text = value_label(key, value, labels)
    if not text or isinstance(value, str) or (key, value) in labels or key == "level":
        return text
    return f"{heading(key, labels)} = {text}"


def _words(code: str) -> str:
    """A code in lower case with underscores, as words; anything else as it is."""
    return code.replace("_", " ").capitalize() if re.fullmatch(r"[a-z][a-z_]+", code) else code
