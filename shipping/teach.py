"""Train a teacher, and have it label your own text for `costbuilder train --labels`."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from teacher.fine_tuning import fine_tune, progress_of
from teacher.labelling import label
from teacher.network import Shape
from teacher.selection import choose, split_all

from costbuilder.analyzer.input.names import find_inputs, read_input
from costbuilder.analyzer.input.prose import InputOptions
from costbuilder.analyzer.output.destination import write_output
from costbuilder.analyzer.settings import Settings
from costbuilder.choices import CONVENTIONS
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.errors import InputError, describe_error
from costbuilder.formats.gold import read_gold
from costbuilder.formats.jsonl import format_jsonl


def train(args: argparse.Namespace) -> None:
    gold = {
        units: [one for path in getattr(args, units) for one in read_gold(path)]
        for units in CONVENTIONS
    }
    shape = Shape(args.encoder, args.layers, args.frozen)
    fine_tune(args.teacher, gold, shape, args.epochs)


def label_text(args: argparse.Namespace) -> None:
    progress_of(args.teacher)
    if args.out.exists():
        raise InputError("exists; move it away, or choose another name", args.out)
    student = open_parser(Settings(units=args.units))
    texts = choose(student, list(dict.fromkeys(_sentences(args.text))), args.sentences)
    if not texts:
        raise InputError("the text has no sentence of four bunsetsu or more")
    parts = args.teacher.with_name(f"{args.teacher.name}.parts")
    labelled = label(args.teacher, split_all([student.engine], texts), parts)
    lines = (format_jsonl(trees[args.units]).encode() for trees in labelled if trees)
    write_output(lines, "jsonl", str(args.out))


def _sentences(names: list[str]) -> Iterator[str]:
    for block in read_input(find_inputs(names), InputOptions()):
        yield from filter(None, (one.text.strip() for one in block.sentences()))


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def _arguments() -> argparse.Namespace:
    parser, shape = argparse.ArgumentParser(description=__doc__), Shape()
    commands = parser.add_subparsers(required=True, metavar="train|label")

    command = commands.add_parser("train", help="fine-tune an encoder on gold with heads")
    command.set_defaults(run=train)
    add = command.add_argument
    add("teacher", type=Path, help="the file to write, or to go on with")
    for units in CONVENTIONS:
        add(f"--{units}", nargs="+", default=[], metavar="GOLD", help="gold in this convention")
    add("--encoder", default=shape.encoder, help="a name on Hugging Face, or a folder")
    add("--layers", type=_positive, default=shape.layers, help="how many of its layers to use")
    add("--frozen", type=int, default=shape.frozen, help="how many of those not to train")
    add("--epochs", type=_positive, default=3, help="how often to go through the gold")

    command = commands.add_parser("label", help="parse the sentences that teach the most")
    command.set_defaults(run=label_text)
    add = command.add_argument
    add("teacher", type=Path, help="a file that `train` wrote")
    add("text", nargs="+", help="whatever `costbuilder parse` reads")
    add("--units", choices=CONVENTIONS, required=True, help="the convention to label in")
    add("--out", type=Path, required=True, help="the JSON Lines file to write")
    add("--sentences", type=_positive, default=100_000, help="how many to label at most")
    return parser.parse_args()


if __name__ == "__main__":
    arguments = _arguments()
    try:
        arguments.run(arguments)
    except (InputError, OSError) as error:
        sys.exit(f"teach.py: error: {describe_error(error)}")
    except KeyboardInterrupt:
        sys.exit("teach.py: stopped; the same command goes on from here")
