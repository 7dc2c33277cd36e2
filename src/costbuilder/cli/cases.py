"""Add, list and remove the corrected sentences that `parse --cases` follows."""

import argparse

from costbuilder.choices import CONVENTIONS

_CONSTANTS = {
    "alpha": "in word similarity, the same word counts as this many shared categories (default: 3)",
    "beta1": "use a case only if its dependent's similarity to the input's, from 0 to 1, is above "
    "this (default: 0)",
    "beta2": "use a case only if its head's similarity to the input's, from 0 to 1, is above this "
    "(default: 0)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)

    def action(name: str, summary: str) -> argparse.ArgumentParser:
        own = actions.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        own.add_argument("cases", metavar="CASES", help="an SQLite file of cases")
        return own

    add = action(
        "add", "add sentences with the right heads, replacing any that are there already"
    ).add_argument
    add("gold", nargs="+", metavar="GOLD", help="KNP, CaboCha, CoNLL-U or JSON Lines files")
    add(
        "--units",
        choices=CONVENTIONS,
        help="the bunsetsu convention that GOLD follows (default: that of CASES, or long)",
    )
    add("--db", metavar="COSTS", help="the table that you parse with (default: the shipped one)")
    add("--model", metavar="FILE", help="the model that you parse with (default: the shipped one)")
    add("--user-dict", metavar="FILE", help="the user dictionary that you parse with")
    add("--encoding", metavar="NAME", help="the gold's encoding (default: detected)")

    add = action(
        "list", "list all cases, or show the dependencies stored for the named ones"
    ).add_argument
    add("names", nargs="*", metavar="CASE", help="a case's number or text")

    add = action("remove", "remove cases").add_argument
    add("names", nargs="+", metavar="CASE", help="a case's number or text")

    add = action("set", "show or change how cases are compared").add_argument
    for name, summary in _CONSTANTS.items():
        add(f"--{name}", type=float, metavar="X", help=summary)
    add(
        "--thesaurus",
        metavar="FILE",
        help="a file with a word and its semantic categories on each line; `none` removes it",
    )
    add(
        "--categories",
        metavar="FILE",
        help="YAML rules that give words their categories; `none` restores the bundled ones",
    )
    add("--encoding", metavar="NAME", help="those files' encoding (default: detected)")


def run(args: argparse.Namespace) -> None:
    from costbuilder.dependency.cases import manage

    if args.action == "add":
        print(_add(args))
    elif args.action == "list":
        for line in manage.list_cases(args.cases, args.names):
            print(line)
    elif args.action == "remove":
        print(manage.remove_cases(args.cases, args.names))
    else:
        given = {name: value for name in _CONSTANTS if (value := getattr(args, name)) is not None}
        files = (args.thesaurus, args.categories, args.encoding)
        print(manage.change_settings(args.cases, given, *files))


def _add(args: argparse.Namespace) -> str:
    from costbuilder.analyzer.settings import Settings
    from costbuilder.dependency.cases.add import add_cases, read_gold_trees
    from costbuilder.dependency.cases.store import convention_in
    from costbuilder.dependency.parser.parser import open_parser

    units, gold = convention_in(args.cases), read_gold_trees(args.gold, args.encoding)
    settings = Settings(
        db=args.db, model=args.model, units=args.units or units, user_dict=args.user_dict
    )
    return add_cases(args.cases, open_parser(settings), gold)
