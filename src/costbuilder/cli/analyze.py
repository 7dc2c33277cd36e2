"""Split text into bunsetsu and words."""

import argparse
import sys

from costbuilder.cli.options import (
    add_analyzer_options,
    add_stream_options,
    check_stream_options,
    settings_of,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stream_options(parser)
    add_analyzer_options(parser)


def run(args: argparse.Namespace) -> None:
    from costbuilder.analyzer.output.render import render, render_explained
    from costbuilder.analyzer.settings import load_engine
    from costbuilder.analyzer.streams import read_input, write_all

    check_stream_options(args)
    write = render_explained if args.explain else render
    engine = load_engine(settings_of(args))
    write_all(
        read_input(args.files, args.encoding, args.lines),
        lambda block: write(engine, block, engine.run(block.batch), args.format),
        args.jobs,
        sys.stdout.buffer,
    )
