"""The end of `make run`."""

import io
import sys
from pathlib import Path

from costbuilder.pipeline.job import short_errors
from costbuilder.pipeline.results import describe
from costbuilder.pipeline.settings import load_settings

if isinstance(sys.stdout, io.TextIOWrapper):
    sys.stdout.reconfigure(encoding="utf-8")
with short_errors():
    print(f"\n{describe(load_settings(Path('config.yaml'), {}).results)}")
    print("Mine a corpus of your own (a file, a folder, a glob, an archive or a URL):")
    print("  .venv/bin/snakemake --cores 8 --config corpus=PATH")
