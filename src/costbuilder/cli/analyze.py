"""Split text into bunsetsu and words."""

import argparse
from functools import partial

from costbuilder.cli.options import (
    add_analyzer_options,
    add_stream_options,
    checked_input,
    settings_of,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stream_options(parser)
    add_analyzer_options(parser)


def run(args: argparse.Namespace) -> None:
    blocks = checked_input(args)

    from costbuilder.analyzer.output.destination import write_output
    from costbuilder.analyzer.output.render import render_analyzed
    from costbuilder.analyzer.settings import load_engine
    from costbuilder.analyzer.streams import rendered
    from costbuilder.cli.first_run import compiling_ahead

    with compiling_ahead("analyze", settings := settings_of(args)):
        engine = load_engine(settings)
    render = partial(render_analyzed, engine, args.format, args.explain)
    write_output(rendered(blocks, render, args.jobs), args.format, args.out)
