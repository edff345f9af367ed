"""``urcore test``: test the series in a file."""

import argparse
import json


def add_parser(commands: argparse._SubParsersAction) -> None:
    summary = "test the series in a file for a unit root"
    parser = commands.add_parser("test", help=summary, description=summary)
    parser.add_argument("file", metavar="FILE")
    parser.set_defaults(handler=handle)


def handle(arguments: argparse.Namespace) -> int:
    from urcore.inference.battery import battery
    from urcore.reading import read_series

    table = battery(read_series(arguments.file))
    print(json.dumps(json.loads(table.to_json(orient="records")), indent=1))
    return 0
