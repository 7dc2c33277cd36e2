"""What the word counts and the teacher's labels each add to span and arc F1 from raw text.

    python benchmarks/teaching.py DATA_FOLDER WORK_FOLDER [--units UNITS] [ROW ...]

Each row but the last two is a model trained without the gold that the teacher never saw, and is
scored on that gold and on KWDLC. The gains are over the release's recipe, with paired bootstrap
intervals. A row's parses are kept in WORK_FOLDER, and every row that is there is shown. The row
`teacher` needs the `teacher` extra, and the folder in which shipping/relabel.py has run.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path

from costbuilder.analyzer.evaluation.scores import Score, Scores, score
from costbuilder.analyzer.settings import Settings
from costbuilder.atomic import write_text
from costbuilder.choices import CONVENTIONS
from costbuilder.dependency.evaluation import parse_again
from costbuilder.dependency.parser.parser import open_parser
from costbuilder.formats.gold import read_gold
from costbuilder.formats.jsonl import format_jsonl
from costbuilder.sentence import Sentence

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "shipping"))
from labels import shipped_labels  # noqa: E402
from recipe import HELD_OUT, public_gold, sentence_of  # noqa: E402
from student import seen_gold, student_of  # noqa: E402

RELEASE = "39abcba"


@cache
def tests(units: str) -> dict[str, Sequence[Sentence]]:
    held_out = public_gold(ARGS.data, units)[-1][-HELD_OUT[units] :]
    if units == "long":
        return {"gsd-dev, second half": held_out}
    train, dev = (list(read_gold(ARGS.data / f"gold/kwdlc-{p}.knp.gz")) for p in ("train", "dev"))
    return {
        "kwdlc-dev": dev,
        "kwdlc-train, second half": train[len(train) // 2 :],
        "wac-train's slice": held_out,
    }


def all_tests(units: str) -> list[Sentence]:
    return [sentence for sentences in tests(units).values() for sentence in sentences]


def student(units: str, counts: bool, labels: bool) -> list[Sentence]:
    labelled = shipped_labels(ARGS.data, units) if labels else ()
    return parse_again(student_of(ARGS.data, units, counts, labelled), all_tests(units))


def teacher(units: str) -> list[Sentence]:
    """The teacher's trees. As for the labels, the row `counts` decides doubtful boundaries."""
    from teacher.labelling import label
    from teacher.selection import Split

    parsed = list(read_gold(path_of("counts", units)))
    splits = [Split(one.text, {units: [b.end for b in one.bunsetsu]}) for one in parsed]
    labelled = label(ARGS.work / "teacher.safetensors", splits, ARGS.work / "parts")
    return [trees.get(units, own) for trees, own in zip(labelled, parsed, strict=True)]


def released(units: str, retrained: bool) -> list[Sentence]:
    """The release's own code, with its shipped model or with its recipe."""
    folder = ARGS.work / RELEASE
    folder.mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    environment = os.environ | {"PYTHONPATH": "src"}
    run = partial(subprocess.check_output, cwd=folder, env=environment, encoding="utf-8")
    command, model = [sys.executable, "-m", "costbuilder"], ["--units", units]
    if retrained:
        lines = (folder / "shipping/phrases.txt").read_text("utf-8").splitlines()
        phrases = [sentence_of(line, "long") for line in lines if not line.startswith("#")]
        own, other = seen_gold(ARGS.data, units)
        (own if units == "long" else other).insert(0, phrases)
        for number, file in enumerate(own + other):
            write(folder / f"{number}.jsonl", file)
        names = [f"{'--also=' * (n >= len(own))}{n}.jsonl" for n in range(len(own + other))]
        run([*command, "train", *names, *model, "--out", "new.model"])
        model = ["--model", "new.model"]
    text = "".join(f"{one.text}\n" for one in all_tests(units))
    parsed = run([*command, "parse", *model, "--lines", "--format", "jsonl"], input=text)
    write_text(folder / "parsed.jsonl", parsed)
    return list(read_gold(folder / "parsed.jsonl"))


ROWS: dict[str, Callable[[str], list[Sentence]]] = {
    "release": partial(released, retrained=True),
    "gold": partial(student, counts=False, labels=False),
    "counts": partial(student, counts=True, labels=False),
    "labels": partial(student, counts=False, labels=True),
    "both": partial(student, counts=True, labels=True),
    "teacher": teacher,
    "shipped-then": partial(released, retrained=False),
    "shipped": lambda units: parse_again(open_parser(Settings(units=units)), all_tests(units)),
}


def path_of(row: str, units: str) -> Path:
    return ARGS.work / f"{row}.{units}.jsonl"


def write(path: Path, sentences: Iterable[Sentence]) -> None:
    write_text(path, "".join(map(format_jsonl, sentences)))


def scores_of(row: str, units: str) -> dict[str, Scores]:
    parsed = read_gold(path_of(row, units))
    return {name: score(gold, [next(parsed) for _ in gold]) for name, gold in tests(units).items()}


def cell(new: Score, old: Score) -> str:
    low, high = (100 * bound for bound in new.gain_interval(old))
    gain = f"{100 * (new.f1 - old.f1):+.2f} ({low:+.2f} to {high:+.2f})"
    return f"{100 * new.f1:.2f}  {'' if new is old else gain:24}"


def show(units: str) -> None:
    rows = {row: scores_of(row, units) for row in ROWS if path_of(row, units).exists()}
    for name in tests(units):
        print(f"{name}\n{'':16}{'spans':31}arcs")
        for row, scores in rows.items():
            shipped = row.startswith("shipped")
            if shipped and not name.startswith("kwdlc"):
                continue  # they have learned from it
            base = rows.get("shipped-then" if shipped else "release", scores)
            new, old = scores[name], base[name]
            print(f"  {row:14}{cell(new.spans, old.spans)}{cell(new.arcs, old.arcs)}".rstrip())


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("rows", nargs="*", default=list(ROWS), help=", ".join(ROWS))
    parser.add_argument("--units", choices=CONVENTIONS)
    return parser.parse_intermixed_args()


if __name__ == "__main__":
    ARGS = arguments()
    ARGS.work.mkdir(parents=True, exist_ok=True)
    for convention in [ARGS.units] if ARGS.units else CONVENTIONS:
        for wanted in ARGS.rows:
            if not path_of(wanted, convention).exists():
                write(path_of(wanted, convention), ROWS[wanted](convention))
        show(convention)
