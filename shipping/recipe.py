"""The gold that the shipped models learn from: public corpora, and the project's own.

The project's own gold is model-labelled. It has bunsetsu, but no tags. Only news.trees has heads.
Every .txt file here holds model-written sentences, one a line, with a bar between two bunsetsu: |
in both conventions, ¦ only in `kyoto`, and ‖ only in `long`. A ^ inside a bunsetsu marks the end of
a word, and leaves other words open. Each .tsv file has bars for sentences of a corpus, by offset.
"""

import csv
import tarfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from written_trees import written_trees

from costbuilder.analyzer.training.loss import ANY_WORDS
from costbuilder.analyzer.training.spans import Gold
from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

HERE = Path(__file__).parent

# KWDLC states no licence, so nothing shipped may learn from it. wac-dev is kept for measuring.
PUBLIC = {"long": ["pud-wiki.conllu", "gsd-dev.cabocha"], "kyoto": ["wac-train.knp.gz"]}
LABELLED = {"wikinews.tsv": "news/wikinews.txt", "livedoor.tsv": "news/livedoor.tar.gz"}
# A tenth of wac-train, and half of gsd-dev.
HELD_OUT = {"long": 254, "kyoto": 1484}

_BARS = {
    "long": str.maketrans({"‖": "|", "¦": None}),
    "kyoto": str.maketrans({"¦": "|", "‖": None}),
}


def public_gold(data: Path, units: str) -> list[Gold]:
    """The sentences of each public file in a convention."""
    files = (read_gold(data / "gold" / name) for name in PUBLIC[units])
    return [[sentence for sentence in file if sentence.text.strip()] for file in files]


def without_held_out(files: Sequence[Gold], units: str) -> list[Gold]:
    """A convention's public gold, less the end of its last file, which the teacher never sees."""
    return [*files[:-1], files[-1][: -HELD_OUT[units]]]


def own_gold(data: Path, units: str) -> list[Sentence]:
    """The project's own gold in a convention."""
    lines = list(written_lines())
    for labels, corpus in LABELLED.items():
        lines += labelled_lines(data / corpus, HERE / labels)
    return [*(sentence_of(line, units) for line in lines), *written_trees()]


def with_own_gold(data: Path, units: str, public: Sequence[Gold], step: int = 1) -> list[Gold]:
    """Add the project's own gold, or every `step`th sentence of it, to the last public file.

    As a last file of its own it would decide too much, and as an earlier one too little.
    """
    return [*public[:-1], [*public[-1], *own_gold(data, units)[::step]]]


def sentence_of(line: str, units: str) -> Sentence:
    """Read a line with bars."""
    text, bunsetsu = "", []
    for part in line.translate(_BARS[units]).split("|"):
        start, words = len(text), []
        for piece in part.split("^"):
            words.append(Morpheme(len(text), len(text + piece), piece, piece, piece, ANY_WORDS))
            text += piece
        bunsetsu.append(Bunsetsu(start, len(text), morphemes=words if "^" in line else []))
    return Sentence(text, bunsetsu=bunsetsu)


def written_lines() -> Iterator[str]:
    """The model-written sentences, with their bars."""
    for path in sorted(HERE.glob("*.txt")):
        lines = path.read_text("utf-8").splitlines()
        yield from (line for line in lines if line and not line.startswith("#"))


def labelled_lines(corpus: Path, labels: Path) -> Iterator[str]:
    """The labelled sentences of a corpus, with their bars put in."""
    lines = _text_of(corpus).split("\n")
    rows = (row for row in labels.read_text("utf-8").splitlines() if not row.startswith("#"))
    for row in csv.DictReader(rows, delimiter="\t"):
        line = int(row["line"])
        text = "".join(lines[line - 1 : line])[int(row["start"]) : int(row["end"])]
        if digest(text) != row["digest"]:
            raise InputError(f"is not the text that {labels.name} labels", corpus, line)
        bars = {int(bar[:-1]): bar[-1] for bar in row["bars"].split()}
        yield "".join(bars.get(offset, "") + letter for offset, letter in enumerate(text))


def _text_of(corpus: Path) -> str:
    if corpus.suffix == ".txt":
        return corpus.read_text("utf-8")
    with tarfile.open(corpus) as archive:
        files = filter(None, map(archive.extractfile, archive))
        return b"\n".join(file.read() for file in files).decode()
