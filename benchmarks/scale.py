"""Ten times the news corpus on two cores, against a one-core loop of fugashi over its sentences.

    COSTBUILDER_DATA=... python benchmarks/scale.py FOLDER [make] [workflow] [peer]

With no step named, all three run. Each copy has the corpus's two files, with the articles in
another order and the digits shifted, so that no shard is skipped as one already matched.
"""

import io
import json
import os
import random
import shutil
import sys
import tarfile
from pathlib import Path

from workflow import BRANCHES, ROOT, print_jobs, time_fugashi, time_workflow

COPIES = 10
DIGITS = b"0123456789"


def make(folder: Path) -> None:
    news = Path(os.environ["COSTBUILDER_DATA"], "news")
    with tarfile.open(news / "livedoor.tar.gz") as archive:
        articles = [(one, archive.extractfile(one).read()) for one in archive if one.isfile()]
    lines = (news / "wikinews.txt").read_bytes().splitlines()
    for copy in range(COPIES):
        shift = bytes.maketrans(DIGITS, DIGITS[copy:] + DIGITS[:copy])
        random.Random(copy).shuffle(articles)
        random.Random(copy).shuffle(lines)
        (target := folder / "corpus" / str(copy)).mkdir(parents=True, exist_ok=True)
        (target / "wikinews.txt").write_bytes(b"\n".join(lines).translate(shift))
        with tarfile.open(target / "livedoor.tar.gz", "w:gz", compresslevel=1) as archive:
            for member, content in articles:
                archive.addfile(member, io.BytesIO(content.translate(shift)))


def workflow(folder: Path) -> None:
    time_workflow(ROOT / "sample" / "news.txt", folder / "warm-up", 2)
    seconds = {}
    for setting in BRANCHES:
        shutil.rmtree(folder / "results", ignore_errors=True)
        seconds[setting] = time_workflow(folder / "corpus", folder / "results", 2, setting)
        characters = json.loads((folder / "results" / "summary.json").read_bytes())["characters"]
        print(f"\n{setting}: workflow {seconds[setting]:.1f} s for {characters:,} characters")
        print_jobs(folder / "results")
        work = sum(file.stat().st_size for file in (folder / "results" / "work").rglob("*"))
        print(f"work/: {work / characters:.0f} bytes a character")
    (folder / "seconds").write_text(json.dumps(seconds))


def peer(folder: Path) -> None:
    print(f"\nfugashi {(theirs := time_fugashi(folder / 'results')):.1f} s")
    for setting, ours in json.loads((folder / "seconds").read_text()).items():
        print(f"{setting}: {ours / theirs:.2f} times fugashi's time")


if __name__ == "__main__":
    steps = {step.__name__: step for step in (make, workflow, peer)}
    for name in sys.argv[2:] or steps:
        steps[name](Path(sys.argv[1]).resolve())
