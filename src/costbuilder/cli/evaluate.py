"""Score an analysis against gold files."""

import argparse

from costbuilder.cli.options import add_analyzer_options, add_cases_option, settings_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "gold",
        nargs="+",
        metavar="GOLD",
        help="annotated files: KNP, CaboCha, CoNLL-U or JSON Lines",
    )
    parser.add_argument(
        "--errors", action="store_true", help="also list the wrong splits, grouped by their cause"
    )
    add_analyzer_options(parser)
    add_cases_option(parser)


def run(args: argparse.Namespace) -> None:
    from costbuilder.analyzer.evaluation.causes import describe_failures, failures
    from costbuilder.analyzer.evaluation.spans import describe, evaluate
    from costbuilder.analyzer.model_file import has_learned_from, read_model
    from costbuilder.analyzer.settings import load_engine
    from costbuilder.analyzer.weights import PREFIX
    from costbuilder.dependency.evaluation import describe_heads
    from costbuilder.dependency.parser.parser import can_parse, load_parser, settings_for
    from costbuilder.formats.gold import read_gold

    settings = settings_for(settings_of(args), args.cases)
    engine = load_engine(settings)
    model = settings.model_file(engine.table.units)
    wanted = args.cases is not None or can_parse(engine, model)
    parser = load_parser(engine, model, args.cases) if wanted else None
    learned = read_model(model, PREFIX) if engine.weights or parser else None
    for name in args.gold:
        gold = list(read_gold(name, args.encoding))
        print(describe(name, engine, evaluate(engine, gold)))
        for line in describe_heads(parser, gold) if parser else ():
            print(line)
        if learned and has_learned_from(learned, name):
            print(
                "  fitted: the model learned from a file of this name, so the scores are too high"
            )
        if args.errors:
            print(describe_failures(list(failures(engine, gold))))
