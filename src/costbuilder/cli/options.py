"""Options that several commands share."""

import argparse
from dataclasses import fields
from typing import TYPE_CHECKING

from costbuilder.choices import CONVENTIONS, EXPLAINED_FORMATS, FORMATS, METHODS, SCORINGS
from costbuilder.errors import InputError

if TYPE_CHECKING:
    from costbuilder.analyzer.settings import Settings

_MAX_JOBS = 256


def add_analyzer_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--db", metavar="COSTS", help="a costs.sqlite or costs.parquet (default: the shipped one)")
    add("--model", metavar="FILE", help="a model that `train` wrote (default: the shipped one)")
    add(
        "--units",
        choices=CONVENTIONS,
        help="the bunsetsu convention (default: the table's, or long)",
    )
    add("--scoring", choices=SCORINGS, default=SCORINGS[0], help="default: %(default)s")
    add("--method", choices=METHODS, default=METHODS[0], help="default: %(default)s")
    add("--user-dict", metavar="FILE", help="a CSV file of word, part of speech, reading, lemma")
    add("--encoding", metavar="NAME", help="the input's encoding (default: detected)")
    add("--jobs", type=_jobs, default=1, metavar="N", help="threads to use (default: 1)")


def add_cases_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cases", metavar="FILE", help="corrections that `cases add` stored")


def add_stream_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="text to read (default: standard input)")
    add("--format", choices=FORMATS, default=FORMATS[0], help="default: %(default)s")
    add("--lines", action="store_true", help="take each line as one sentence")
    add("--explain", action="store_true", help="show the costs, and the best rival split")


def check_stream_options(args: argparse.Namespace) -> None:
    if args.explain and args.format not in EXPLAINED_FORMATS:
        raise InputError(f"--explain needs --format {' or '.join(EXPLAINED_FORMATS)}")


def settings_of(args: argparse.Namespace) -> "Settings":
    from costbuilder.analyzer.settings import Settings

    return Settings(**{field.name: getattr(args, field.name) for field in fields(Settings)})


def _jobs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MAX_JOBS:
        raise argparse.ArgumentTypeError(f"give a number from 1 to {_MAX_JOBS}")
    return int(text)
