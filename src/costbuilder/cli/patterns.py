"""Search a cost table, or see how a text gets its patterns."""

import argparse
import sys
from pathlib import Path

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    query = (
        "text that a pattern must contain, such as について. With * (any text) or ? "
        "(one character), the whole pattern must match, as in 'V*た' (default: list all)"
    )
    add("query", nargs="?", default="", metavar="QUERY", help=query)
    add("--try", dest="text", metavar="TEXT", help="show each step from this text to its patterns")
    add("--rules", metavar="FILE", help="with --try, these pattern rules (default: the table's)")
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
    if args.text is not None:
        _try(args, path, table.rules)
        return
    if args.rules:
        raise InputError("--rules goes with --try TEXT; a table has its own rules")
    lines = list(pattern_lines(table, args.query, path.parent))
    if lines:
        print("  frequency  level  cost  pattern", *lines, sep="\n")
    else:
        print(
            f"No pattern fits; an unseen one costs {table.costs[-1]}.",
            file=sys.stderr,
        )


def _try(args: argparse.Namespace, table: Path, table_rules: str) -> None:
    from costbuilder.analyzer.settings import Settings, load_engine
    from costbuilder.costs.hits import Advisor
    from costbuilder.costs.rules import load_rules, parse_rules
    from costbuilder.report.steps import step_lines
    from costbuilder.text.cells import printable

    if args.query:
        raise InputError("give either QUERY or --try TEXT; put quotes around a text with spaces")
    if not args.text.strip():
        raise InputError("--try needs some text, such as 雨が降りました")
    if any("\ud800" <= char <= "\udfff" for char in args.text):
        raise InputError("the text of --try is not in this terminal's encoding")
    rules = load_rules(args.rules) if args.rules else parse_rules(table_rules, str(table))
    engine = load_engine(Settings(db=table))
    print("\n".join(step_lines(engine, rules, args.text)), end="")
    advisor = Advisor(rules, engine.details, [])
    for number, rule in enumerate(rules.listed if args.rules else []):
        if fault := advisor.fault(number).replace("never fired", "can never fire", 1):
            message = f"costbuilder: warning: {rules.name}:{rule.line}: {rule.text} {fault}"
            print(printable(message), file=sys.stderr)
