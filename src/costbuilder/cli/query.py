"""Ask an annotated corpus for sentences and counts."""

import argparse
import os
import shutil
import sys
from dataclasses import fields
from itertools import chain, islice
from typing import TYPE_CHECKING

from costbuilder.cli.options import whole_number
from costbuilder.errors import InputError
from costbuilder.query.query import SORTS, Query
from costbuilder.text.cells import printable

if TYPE_CHECKING:
    from costbuilder.query.selection import Selection

PAGE_SIZE = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("results", metavar="RESULTS", help="the folder that `build` wrote")
    add("--pattern", metavar="P", help="the bunsetsu's pattern: Nを, or with * or ?, 'V*ない'")
    add("--word", metavar="W", help="the bunsetsu's content word, in any form: 回復する, 回復した")
    add("--head", metavar="W", help="the content word of the bunsetsu that it depends on")
    add("--text", metavar="S", help="text that is in the bunsetsu, or starts in it and runs on")
    add(
        "--where",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="only these documents: folder=sports, folder!=sports, date=2020-01..2020-06; "
        "may be repeated",
    )
    only = parser.add_mutually_exclusive_group().add_argument
    only("--count", action="store_true", help="print only the number of hits")
    only(
        "--by",
        metavar="FIELD",
        help="count the hits by pattern, word, head, year, month, file, folder or another field "
        "of the documents",
    )
    add(
        "--against",
        metavar="FIELD=VALUE|rest",
        help="compare the counts of --by with those in these documents, or in all that --where "
        "does not select",
    )
    add("--sort", choices=SORTS, help="order the hits by what precedes or follows them")
    add(
        "--limit",
        type=whole_number(1),
        metavar="N",
        help=f"the most rows to write (default: {PAGE_SIZE} on a terminal, or else all)",
    )
    add(
        "--format",
        choices=("text", "csv", "jsonl"),
        default="text",
        help="text is for reading, csv for Excel and pandas, and jsonl has each hit's sentence "
        "as `parse` writes it (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> None:
    from costbuilder.query.corpus import AnnotatedCorpus
    from costbuilder.query.selection import Selection

    args.where = tuple(args.where)
    query = Query(**{field.name: getattr(args, field.name) for field in fields(Query)})
    if args.count and args.sort:
        raise InputError("--sort orders a concordance, so it does not go with --count")
    with AnnotatedCorpus(args.results) as corpus:
        selection = Selection(corpus, query)
        for note in selection.notes:
            _tell(note)
        limit = args.limit or (PAGE_SIZE if sys.stdout.isatty() else None)
        if args.count:
            print(found := selection.count())
        else:
            found = (_write_counts if query.by else _write_hits)(selection, args.format, limit)
        if not found:
            _explain(selection, args)
        elif limit and found > limit and not args.count:
            _tell(f"{limit:,} of {found:,} rows; --limit N gives more, and a pipe or a file all")


def _write_counts(selection: "Selection", form: str, limit: int | None) -> int:
    """Returns the number of rows, written or not."""
    from costbuilder.query.counts import count_by
    from costbuilder.query.output import count_lines

    counts = count_by(selection, limit)
    first = list(islice(counts.rows, 1))
    sys.stdout.writelines(count_lines(counts._replace(rows=chain(first, counts.rows)), form))
    return first[0].total if first else 0


def _write_hits(selection: "Selection", form: str, limit: int | None) -> int:
    """Returns the number of hits, written or not."""
    from costbuilder.query.concordance import find_hits
    from costbuilder.query.output import aligned_lines, hit_lines

    found = selection.count()
    hits = find_hits(selection, limit) if found else ()
    if form == "text" and sys.stdout.isatty():
        columns = shutil.get_terminal_size().columns
        sys.stdout.writelines(aligned_lines(hits, columns, not os.environ.get("NO_COLOR")))
    else:
        sys.stdout.writelines(hit_lines(selection.corpus, hits, form))
    return found


def _explain(selection: "Selection", args: argparse.Namespace) -> None:
    from costbuilder.query.advice import advise

    reason, better, hits = advise(selection)
    _tell(f"no hits: {reason}")
    if better:
        command = better.command(args.results, *["--count"] * args.count)
        _tell(f"this has {hits:,} hit{'s' * (hits != 1)}: {command}")


def _tell(message: str) -> None:
    sys.stdout.flush()
    print(printable(message), file=sys.stderr)
