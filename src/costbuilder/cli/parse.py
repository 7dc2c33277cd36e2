"""Split text into bunsetsu, and find the head of each."""

import argparse
from functools import partial

from costbuilder.cli.options import (
    add_analyzer_options,
    add_cases_option,
    add_stream_options,
    checked_input,
    settings_of,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stream_options(parser)
    add_analyzer_options(parser)
    add_cases_option(parser)


def run(args: argparse.Namespace) -> None:
    blocks = checked_input(args)

    from costbuilder.analyzer.output.destination import write_output
    from costbuilder.analyzer.streams import rendered
    from costbuilder.cli.first_run import compiling_ahead
    from costbuilder.dependency.output import render_parsed
    from costbuilder.dependency.parser.parser import open_parser

    with compiling_ahead("parse", settings := settings_of(args)):
        parser = open_parser(settings, args.cases)
    render = partial(render_parsed, parser, args.format, args.explain)
    write_output(rendered(blocks, render, args.jobs), args.format, args.out)
