"""Serve a run's report, with every count open to a click."""

import argparse

from costbuilder.cli.options import whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", metavar="RESULTS", help="the folder that `build` wrote")
    parser.add_argument(
        "--port",
        type=whole_number(0, 65535),
        default=8766,
        metavar="N",
        help="the port on this machine, or 0 for any free one (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> None:
    from costbuilder.report.explore.server import explorer

    with explorer(args.results, args.port) as server:
        print(f"serving {args.results} at {server.url} (Ctrl-C stops)", flush=True)
        server.serve_forever()
