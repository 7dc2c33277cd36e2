"""Compare two cost tables."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "old", metavar="OLD", help="the earlier table or its folder, such as results/previous"
    )
    parser.add_argument("new", metavar="NEW", help="the later table or its folder, such as results")


def run(args: argparse.Namespace) -> None:
    from costbuilder.costs.table import read_table
    from costbuilder.report.listing import difference_lines, table_file

    old, new = (read_table(table_file(path)) for path in (args.old, args.new))
    print(*difference_lines(old, new), sep="\n")
