"""Mine a cost table from a corpus."""

import argparse
from pathlib import Path

from costbuilder.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "corpus",
        nargs="+",
        metavar="CORPUS",
        help="the Japanese text to mine, which needs no annotation: files, folders, globs, "
        "archives or URLs",
    )
    add(
        "--out",
        required=True,
        metavar="DIR",
        help="the folder for the table (costs.sqlite, .parquet and .csv) and report.html. "
        "A later run into it reuses the work that still applies",
    )
    add("--cores", type=_cores, metavar="N", help="jobs to run at once (default: all cores)")
    add("--configfile", type=Path, metavar="FILE", help="a YAML file with the keys of --config")
    add(
        "--config",
        nargs="+",
        action="extend",
        default=[],
        metavar="KEY=VALUE",
        help="change a setting. The usual ones are pattern_rules=paper|coarse|FILE (how a bunsetsu "
        "becomes a pattern), units=long|kyoto (the bunsetsu convention), user_dict=FILE (words "
        "that the dictionary lacks), corrections=FILE (your right splits) and gold=FILE "
        "(annotated text to score the table on). docs/workflow.md lists them all",
    )


def run(args: argparse.Namespace) -> int:
    from costbuilder.pipeline.launch import run_workflow
    from costbuilder.pipeline.settings import load_settings, parse_overrides

    overrides = parse_overrides(args.config)
    if overrides.keys() & {"corpus", "results"}:
        raise InputError("give the corpus as CORPUS and the results as --out, not in --config")
    overrides |= {"corpus": args.corpus, "results": args.out}
    settings = load_settings(args.configfile, overrides)
    return 0 if run_workflow(settings, args.cores) else 1


def _cores(text: str) -> int | None:
    if text == "all":
        return None
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a number from 1, or all")
    return int(text)
