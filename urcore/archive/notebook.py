"""All that a notebook needs from the archive, in one import."""

from urcore.archive.chapter import Chapter
from urcore.archive.comparison import agreement_sentence
from urcore.archive.figures import COLOURS, GUIDE, legend_below, subplots
from urcore.archive.labels import Verbatim
from urcore.archive.page import Page
from urcore.archive.paths import series_file
from urcore.archive.prose import level_text, listing, literal, nearest, number, percent, pick

__all__ = [
    "COLOURS",
    "GUIDE",
    "Chapter",
    "Page",
    "Verbatim",
    "agreement_sentence",
    "legend_below",
    "level_text",
    "listing",
    "literal",
    "nearest",
    "number",
    "percent",
    "pick",
    "series_file",
    "subplots",
]
