"""Mine a cost table from a corpus."""

import argparse
from pathlib import Path

from costbuilder.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", nargs="+", metavar="CORPUS", help="files, folders, globs, archives or URLs")
    add("--out", required=True, metavar="DIR", help="the folder for the results")
    add("--cores", type=_cores, metavar="N", help="jobs to run at once (default: all cores)")
    add("--configfile", type=Path, metavar="FILE", help="settings, as in config.yaml")
    add(
        "--config",
        nargs="+",
        action="extend",
        default=[],
        metavar="KEY=VALUE",
        help="a key of config.yaml, such as pattern_rules=coarse or user_dict=FILE",
    )


def run(args: argparse.Namespace) -> None:
    from costbuilder.pipeline.launch import run_workflow
    from costbuilder.pipeline.results import describe
    from costbuilder.pipeline.settings import load_settings, parse_overrides

    overrides = parse_overrides(args.config)
    if overrides.keys() & {"corpus", "results"}:
        raise InputError("give the corpus as CORPUS and the results as --out, not in --config")
    overrides |= {"corpus": args.corpus, "results": args.out}
    settings = load_settings(args.configfile, overrides)
    run_workflow(settings, args.cores)
    print(describe(settings.results))


def _cores(text: str) -> int | None:
    if text == "all":
        return None
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a number from 1, or all")
    return int(text)
