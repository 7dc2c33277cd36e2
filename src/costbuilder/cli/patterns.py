"""Search a cost table."""

import argparse
import sys

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    query = (
        "text that a pattern must contain, such as について. With * (any text) or ? "
        "(one character), the whole pattern must match, as in 'V*た' (default: list all)"
    )
    add("query", nargs="?", default="", metavar="QUERY", help=query)
    add("--db", metavar="COSTS", help="a table or a results folder (default: the shipped table)")
    add(
        "--units",
        choices=CONVENTIONS,
        help="without --db, search the shipped table of this bunsetsu convention (default: long)",
    )


def run(args: argparse.Namespace) -> None:
    from costbuilder.costs.table import read_table
    from costbuilder.digests import SHIPPED
    from costbuilder.report.listing import pattern_lines, table_file

    path = table_file(args.db or SHIPPED / f"{args.units or CONVENTIONS[0]}.costs.parquet")
    table = read_table(path)
    if args.units not in (None, table.units):
        raise InputError(f"this table is for units {table.units}, not {args.units}", path)
    lines = list(pattern_lines(table, args.query, path.parent))
    if lines:
        print("  frequency  level  cost  pattern", *lines, sep="\n")
    else:
        print(
            f"No pattern fits; an unseen one costs {table.costs[-1]}.",
            file=sys.stderr,
        )
