"""Split text into bunsetsu, and find the head of each."""

import argparse
import sys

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
    from costbuilder.analyzer.streams import read_input, write_all
    from costbuilder.dependency.output import render_explained, render_parsed
    from costbuilder.dependency.parser.parser import open_parser

    check_stream_options(args)
    write = render_explained if args.explain else render_parsed
    parser = open_parser(settings_of(args), args.cases)
    write_all(
        read_input(args.files, args.encoding, args.lines),
        lambda block: write(parser, block, args.format),
        args.jobs,
        sys.stdout.buffer,
    )
