"""Time `parse --format cabocha` on the news corpus against a loop of fugashi, on one core.

    python benchmarks/parser_speed.py DATA_FOLDER [RUNS]

Ours is the whole process, with kernels already compiled. The peer's time is its loop alone.
"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from analyzer_speed import SENTENCE, run, write_news

from costbuilder.analyzer.settings import Settings
from costbuilder.dependency.cases.add import add_cases
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.formats.gold import read_gold

PARSE = [sys.executable, "-m", "costbuilder", "parse", "--units", "kyoto", "--format", "cabocha"]
CASES = 15_000


def main(data: Path, runs: int, scratch: Path) -> None:
    news, sample, cases = (str(scratch / name) for name in ("news.txt", "one.txt", "cases"))
    time_peer = write_news(data, Path(news))
    files = (data / "gold" / f"{name}-train.knp.gz" for name in ("kwdlc", "wac"))
    gold = {one.text: one for file in files for one in read_gold(file) if len(one.bunsetsu) > 1}
    add_cases(cases, open_parser(Settings(units="kyoto")), list(gold.values())[:CASES])
    Path(sample).write_text(SENTENCE, "utf-8")
    run([*PARSE, sample, "--cases", cases])

    rounds = [
        (time_peer(), run([*PARSE, news])[0], run([*PARSE, news, "--cases", cases])[0])
        for _ in range(runs)
    ]
    peer, plain, with_cases = map(median, zip(*rounds, strict=True))
    print(f"fugashi: {peer:.1f} s")
    print(f"parse: {plain:.1f} s, {peer / plain:.2f} of fugashi's speed")
    print(f"with {CASES:,} cases: {with_cases:.1f} s, {with_cases / plain:.2f} times as long")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 3, Path(folder))
