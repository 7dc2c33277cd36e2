"""Score an analysis against gold files."""

import argparse

from costbuilder.cli.options import add_analyzer_options, settings_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", nargs="+", metavar="GOLD", help="KNP, CaboCha or CoNLL-U files")
    parser.add_argument("--errors", action="store_true", help="list the wrong splits by cause")
    add_analyzer_options(parser)


def run(args: argparse.Namespace) -> None:
    from costbuilder.analyzer.causes import describe_failures, failures
    from costbuilder.analyzer.evaluation import describe, evaluate
    from costbuilder.analyzer.settings import load_engine
    from costbuilder.corpus.gold import read_gold

    engine = load_engine(settings_of(args))
    for name in args.gold:
        gold = list(read_gold(name, args.encoding))
        print(describe(name, engine, evaluate(engine, gold)))
        if args.errors:
            print(describe_failures(list(failures(engine, gold))))
