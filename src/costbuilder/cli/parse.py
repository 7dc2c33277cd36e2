"""Split text into bunsetsu, and find the head of each."""

import argparse
from functools import partial

from costbuilder.cli.options import (
    add_analyzer_options,
    add_cases_option,
    add_stream_options,
    check_stream_options,
    settings_of,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stream_options(parser)
    add_analyzer_options(parser)
    add_cases_option(parser)


def run(args: argparse.Namespace) -> None:
    check_stream_options(args)

    from costbuilder.analyzer.output.destination import write_output
    from costbuilder.analyzer.streams import read_input, rendered
    from costbuilder.dependency.output import render_parsed
    from costbuilder.dependency.parser.parser import open_parser

    parser = open_parser(settings_of(args), args.cases)
    render = partial(render_parsed, parser, args.format, args.explain)
    blocks = read_input(args.files, args.encoding, args.lines)
    write_output(rendered(blocks, render, args.jobs), args.format, args.out)
