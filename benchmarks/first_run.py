"""Time the first `parse` of one sentence, with an empty cache, against a loop of fugashi.

    python benchmarks/first_run.py DATA_FOLDER [--runs 1]

The loop is that of analyzer_speed.py, over the news corpus. The first run has two cores.
"""

import argparse
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from analyzer_speed import SENTENCE, run, write_news


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=int, default=1)
    args = parser.parse_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "one.txt").write_text(SENTENCE, "utf-8")
        time_peer = write_news(args.data, folder / "news.txt")
        for number in range(args.runs):
            peer, before = time_peer(), os.times().children_user
            with patch.dict(os.environ, COSTBUILDER_CACHE=str(folder / f"cache{number}")):
                command = [sys.executable, "-m", "costbuilder", "parse", str(folder / "one.txt")]
                seconds, _ = run(command, cores=2)
            work = os.times().children_user - before
            print(f"first parse: {seconds:.1f} s ({work:.0f} s of CPU),", end=" ")
            print(f"{seconds / peer:.2f} times fugashi's loop of {peer:.1f} s")


if __name__ == "__main__":
    main()
