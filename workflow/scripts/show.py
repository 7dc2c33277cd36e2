"""The end of `make run`."""

from pathlib import Path

from costbuilder.pipeline.job import short_errors
from costbuilder.pipeline.results import describe
from costbuilder.pipeline.settings import load_settings

with short_errors():
    print(f"\n{describe(load_settings(Path('config.yaml'), {}).results)}")
    print("Mine a corpus of your own (a text file, a folder or a tar archive):")
    print("  .venv/bin/snakemake --cores 8 --config corpus=PATH")
