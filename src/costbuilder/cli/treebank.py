"""Search and correct treebanks."""

import argparse
import logging
import os
import sys
from collections.abc import Callable
from pathlib import Path

from costbuilder.choices import CONVENTIONS
from costbuilder.cli.options import whole_number
from costbuilder.errors import InputError
from costbuilder.treebank.store.bank import open_for_reading

_log = logging.getLogger("costbuilder")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    def action(name: str, handler: Callable, summary: str) -> argparse.ArgumentParser:
        child = actions.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        child.add_argument("bank", type=Path, metavar="BANK", help="the treebank, an SQLite file")
        child.set_defaults(handler=handler)
        return child

    add = action(
        "import",
        _import,
        "make a bank, or add to it, from bracketed trees, KNP, CaboCha, CoNLL-U or JSON Lines",
    ).add_argument
    add("files", nargs="+", metavar="FILE", help="files, folders or archives; - for stdin")
    add(
        "--units",
        choices=CONVENTIONS,
        help="the files' bunsetsu convention, used to work out their patterns (default: kyoto for "
        "KNP and CaboCha, or else long)",
    )
    add("--encoding", metavar="NAME", help="the files' encoding (default: detected)")

    search = action("search", _search, "find the nodes that match a Tregex query")
    add = search.add_argument
    add(
        "query",
        metavar="QUERY",
        help="a Tregex query, such as 'PP < (P < は)': a PP with a child P whose child is は",
    )
    only = search.add_mutually_exclusive_group().add_argument
    only("--count", action="store_true", help="print only the number of hits")
    only(
        "--by-words",
        metavar="NAME",
        help="for the nodes that the query names =NAME, count how often each text occurs",
    )
    only(
        "--by-label",
        metavar="NAME",
        help="for the nodes that the query names =NAME, count how often each label occurs",
    )
    only("--fuzzy", action="store_true", help="rank the trees that match or nearly match")
    only(
        "--explain",
        action="store_true",
        help="show how the search would run: the query's parts, their order and the SQL",
    )
    add(
        "--format",
        choices=("text", "brackets", "jsonl", "csv"),
        default="text",
        help="how to write a hit: in its sentence (text), as a subtree (brackets), with every "
        "field (jsonl), or as a concordance row (csv) (default: %(default)s)",
    )
    add(
        "--limit",
        type=whole_number(1),
        metavar="N",
        help="hits on a page (default: 20 on a terminal or with --fuzzy, or else all)",
    )
    add(
        "--page",
        type=whole_number(1),
        default=1,
        metavar="N",
        help="the page of hits to show (default: 1)",
    )
    add(
        "--planner",
        choices=("statistics", "paper", "written"),
        default="statistics",
        help="the order in which the query's parts are searched, which changes only the speed: "
        "by the bank's label counts (statistics), by the priorities of Yoshida and others (paper), "
        "or as written (default: %(default)s)",
    )
    add(
        "--timeout",
        type=whole_number(1),
        default=60,
        metavar="SECONDS",
        help="stop a search after this long (default: %(default)s)",
    )

    add = action("export", _export, "write the sentences, with your edits").add_argument
    add(
        "--corrected",
        action="store_true",
        help="only the edited sentences, for `cases add` and `train`",
    )
    add(
        "--format",
        choices=("jsonl", "brackets"),
        help="convert to this format (default: the one that was imported)",
    )
    add(
        "--dir",
        type=Path,
        help="write each imported file into this folder, instead of to standard output",
    )

    add = action("check", _check, "list text that is annotated in more than one way").add_argument
    add(
        "--format",
        choices=("text", "jsonl"),
        default="text",
        help="text shows the first places of each annotation, and jsonl all (default: %(default)s)",
    )

    add = action("serve", _serve, "search and edit in a browser").add_argument
    add(
        "--port",
        type=whole_number(0, 65535),
        default=8765,
        help="the port on this machine, or 0 for any free one (default: %(default)s)",
    )
    add(
        "--timeout",
        type=whole_number(1),
        default=10,
        metavar="SECONDS",
        help="stop a search after this long (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> None:
    args.handler(args)


def _import(args: argparse.Namespace) -> None:
    from costbuilder.treebank.store.importing import import_files

    files, sentences = import_files(args.bank, args.files, args.units, args.encoding)
    print(f"imported {sentences:,} sentence{'s' * (sentences != 1)}", end=" ")
    print(f"from {files:,} file{'s' * (files != 1)}")


def _search(args: argparse.Namespace) -> None:
    from costbuilder.treebank.query import listing, output
    from costbuilder.treebank.query.hints import hint_for
    from costbuilder.treebank.query.search import Searcher, names_in
    from costbuilder.treebank.query.syntax import parse_query, pointing_at_errors

    terminal = sys.stdout.isatty()
    with pointing_at_errors(args.query), open_for_reading(args.bank) as bank:
        query, searcher = parse_query(args.query), Searcher(bank, args.planner, args.timeout)
        if args.count or args.explain:
            print(searcher.count(query) if args.count else searcher.explain(query))
        elif name := args.by_words or args.by_label:
            counts = searcher.count_by(query, name.lstrip("="), bool(args.by_label))
            shown = counts[listing.window(args.page, args.limit)]
            output.write_counts(sys.stdout, shown, args.format)
        else:
            size = args.limit or (listing.PAGE_SIZE if terminal else None)
            page = listing.page_of(searcher, query, args.page, size, args.fuzzy)
            colour = terminal and not os.environ.get("NO_COLOR")
            output.write_hits(sys.stdout, page.hits, args.format, names_in(query), colour)
            if terminal or page.more:
                sys.stdout.flush()
                hint = f"; --page {args.page + 1} has more" * page.more
                print(listing.describe(page) + hint, file=sys.stderr)
        if unknown := ", ".join(searcher.vocabulary.unknown):
            _log.warning("not in this treebank: %s", output.escaped(unknown))
        if hint := hint_for(searcher, query):
            _log.warning("%s", output.escaped(hint))


def _export(args: argparse.Namespace) -> None:
    from costbuilder.treebank.store.exporting import export_files, export_text

    if args.dir and (args.corrected or args.format):
        raise InputError("--dir writes whole files as imported; leave out --corrected and --format")
    with open_for_reading(args.bank) as bank:
        if args.dir:
            export_files(bank, args.dir)
        else:
            sys.stdout.writelines(export_text(bank, args.format, args.corrected))


def _check(args: argparse.Namespace) -> None:
    from costbuilder.treebank.query.consistency import find_variations, write_variation

    with open_for_reading(args.bank) as bank:
        for variation in find_variations(bank):
            write_variation(sys.stdout, bank, variation, args.format)


def _serve(args: argparse.Namespace) -> None:
    from costbuilder.treebank.web.routes import Site
    from costbuilder.treebank.web.server import server_for

    with server_for(Site(args.bank, args.timeout), args.port) as server:
        print(f"serving {args.bank} at {server.url} (Ctrl-C stops)", flush=True)
        server.serve_forever()
