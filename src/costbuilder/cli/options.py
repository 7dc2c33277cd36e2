"""Options that several commands share."""

import argparse
from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING

from costbuilder.choices import CONVENTIONS, EXPLAINED_FORMATS, FORMATS, METHODS, SCORINGS
from costbuilder.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Iterator

    from costbuilder.analyzer.blocks import Block
    from costbuilder.analyzer.settings import Settings

_MAX_JOBS = 256


def add_analyzer_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--db",
        metavar="COSTS",
        help="a results folder, or its costs.sqlite or .parquet (default: the shipped table)",
    )
    add("--model", metavar="FILE", help="a model that `train` wrote (default: the shipped one)")
    add(
        "--units",
        choices=CONVENTIONS,
        help="the bunsetsu convention: long (Universal Dependencies) keeps 彼によって whole, and "
        "kyoto (KNP, CaboCha) cuts it in two (default: the table's or the model's, or else long)",
    )
    add(
        "--scoring",
        choices=SCORINGS,
        default=SCORINGS[0],
        help="how splits are compared: tuned uses the model's learned weights, and paper only "
        "adds up the costs of the patterns in the table (default: %(default)s)",
    )
    add(
        "--method",
        choices=METHODS,
        default=METHODS[0],
        help="how a split is found: viterbi finds the best under --scoring. The rest are what "
        "mining uses: forward and backward take the longest bunsetsu from the sentence's start or "
        "end, corrected is backward with rules against its usual errors, and agreed keeps only "
        "what those three share (default: %(default)s)",
    )
    add(
        "--user-dict",
        metavar="FILE",
        help="words that the dictionary lacks: a table of word and, optionally, part of speech, "
        "reading and lemma, or a user dictionary of MeCab, Sudachi or Janome",
    )
    add("--encoding", metavar="NAME", help="the input's encoding (default: detected)")
    add(
        "--jobs",
        type=_jobs,
        default=1,
        metavar="N",
        help="threads for `analyze` and `parse` to use (default: 1)",
    )


def add_cases_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cases",
        metavar="FILE",
        help="a file from `cases add`, whose corrected heads the parser follows",
    )


def add_stream_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="what to read: text, tables, archives, folders, globs or URLs, as for `build` "
        "(default: standard input)",
    )
    add(
        "--text-column",
        action="append",
        default=[],
        metavar="NAME",
        help="the column of a table that holds the text; repeat it for several (default: guessed)",
    )
    add(
        "--plain",
        action="store_true",
        help="read each file as prose, even if it looks like a table, a page or another layout",
    )
    add(
        "--format",
        choices=FORMATS,
        default=FORMATS[0],
        help="what to write: text is for reading, jsonl has every field, and the rest are the "
        "formats of MeCab, CaboCha, KNP and Universal Dependencies, and a Parquet table with a "
        "row for each word (default: %(default)s)",
    )
    add("--out", metavar="FILE", help="the file to write (default: standard output)")
    add(
        "--lines",
        action="store_true",
        help="take each line as one sentence, instead of cutting it at 。 and the like",
    )
    add(
        "--explain",
        action="store_true",
        help="show each pattern's cost and the second-best split; with `parse`, also why each head "
        "was chosen",
    )


def checked_input(args: argparse.Namespace) -> "Iterator[Block]":
    """Check the options of `add_stream_options`, and give the input, of which none is read yet."""
    from costbuilder.analyzer.input.names import find_inputs, read_input
    from costbuilder.analyzer.input.prose import STANDARD_INPUT, Input, InputOptions
    from costbuilder.analyzer.output.destination import check_destination

    if args.explain and args.format not in EXPLAINED_FORMATS:
        raise InputError(f"--explain needs --format {' or '.join(EXPLAINED_FORMATS)}")
    if args.text_column and (args.plain or args.lines or {*args.files} <= {STANDARD_INPUT}):
        cause = "--text-column needs a table's name; --plain, --lines and standard input are prose"
        raise InputError(cause)
    inputs = find_inputs(args.files)
    files = [*args.files, *(one.name for one in inputs if isinstance(one, Input))]
    others = [args.db, args.model, args.user_dict, vars(args).get("cases")]
    check_destination(args.out, args.format, filter(None, files + others))
    return read_input(inputs, InputOptions(args.encoding, args.text_column, args.plain, args.lines))


def settings_of(args: argparse.Namespace) -> "Settings":
    from costbuilder.analyzer.settings import Settings

    return Settings(**{field.name: getattr(args, field.name) for field in fields(Settings)})


def whole_number(least: int, most: int = 10**9) -> Callable[[str], int]:
    """The type of an option that takes a number within limits."""

    def number(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give a number from {least} to {most}")
        return int(text)

    return number


def _jobs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MAX_JOBS:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {_MAX_JOBS}")
    return int(text)
