"""The two ways in which a command fails, and the wording of common refusals."""

from collections.abc import Iterable
from difflib import get_close_matches
from importlib.util import find_spec

EXTRAS = {
    "book": (
        "bs4",
        "ipykernel",
        "jupyter_book",
        "jupytext",
        "matplotlib",
        "papermill",
        "psutil",
        "pypandoc",
        "sphinx-mathjax-offline",
        "typst",
    ),
    "dask": ("distributed",),
}


class UsageError(ValueError):
    """The request or the reader's input is at fault (exit status 2)."""


class BuildError(RuntimeError):
    """A notebook, the site or the PDF failed (exit status 1)."""


def unknown(kind: str, name: str, choices: Iterable[str]) -> UsageError:
    """The refusal of a misspelt name, with the nearest match and the valid choices."""
    choices = list(choices)
    hint = "".join(f" Did you mean {match!r}?" for match in get_close_matches(name, choices, 1))
    return UsageError(f"unknown {kind} {name!r}.{hint} Choose from: {', '.join(choices) or 'none'}")


def require_extra(extra: str) -> None:
    """Say what to install unless the packages of an optional extra are all present."""
    missing = [module for module in EXTRAS[extra] if find_spec(module) is None]
    if missing:
        raise UsageError(
            f"this command needs the {extra!r} extra (missing: {', '.join(missing)}). "
            f'Install urcore[{extra}]; in a checkout: pip install ".[{extra}]"'
        )
