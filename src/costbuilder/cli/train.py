"""Learn a model from gold files."""

import argparse
import os
from pathlib import Path

from costbuilder.choices import CONVENTIONS
from costbuilder.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "gold",
        nargs="+",
        metavar="GOLD",
        help="annotated files: KNP, CaboCha, CoNLL-U or JSON Lines. Where they disagree, the last "
        "one decides",
    )
    add(
        "--units",
        choices=CONVENTIONS,
        required=True,
        help="the bunsetsu convention that GOLD follows: long (Universal Dependencies) or kyoto "
        "(KNP, CaboCha)",
    )
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="the model file to write, for use with --model; only a model is replaced",
    )
    add("--db", metavar="COSTS", help="the cost table to train with (default: the shipped one)")
    add(
        "--also",
        action="append",
        default=[],
        metavar="GOLD",
        help="also learn from this file, which follows the other convention; may be repeated",
    )
    add(
        "--labels",
        action="append",
        default=[],
        metavar="FILE",
        help="also learn from this file, which a teacher labelled; may be repeated",
    )
    add("--encoding", metavar="NAME", help="the files' encoding (default: detected)")


def run(args: argparse.Namespace) -> None:
    from costbuilder.analyzer.model_file import check_replaceable, write_model
    from costbuilder.training import train_model

    inputs = [*args.gold, *args.also, *args.labels, *filter(None, [args.db])]
    if os.path.realpath(args.out) in map(os.path.realpath, inputs):
        raise InputError("--out would overwrite this input", args.out)
    if args.out.is_dir() or not args.out.parent.is_dir():
        raise InputError("--out must name a file in a folder that exists", args.out)
    check_replaceable(args.out)
    model = train_model(
        args.gold, args.units, args.also, args.db, args.encoding, labels=args.labels
    )
    write_model(model, args.out)
    print(f"Wrote {args.out}. Use it with --model.")
