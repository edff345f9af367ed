"""``urcore build``: run every chapter and bind the book."""

import argparse

from urcore.archive.build.pipeline import build_book
from urcore.cli.options import add_build_options, build_settings


def add_parser(commands: argparse._SubParsersAction) -> None:
    summary = "run every chapter and write the book as HTML and PDF"
    parser = commands.add_parser("build", help=summary, description=summary)
    add_build_options(parser)
    parser.set_defaults(handler=handle)


def handle(arguments: argparse.Namespace) -> int:
    for path in build_book(build_settings(arguments)):
        print(f"Wrote {path}")
    return 0
