"""Annotated files to sentences, whatever their format, encoding and name."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import tee
from os import PathLike

from costbuilder.errors import InputError
from costbuilder.formats import cabocha, conllu, jsonl, knp
from costbuilder.sentence import Sentence
from costbuilder.text.decoding import read_lines

READERS: dict[str, Callable[[Iterable[str], str], Iterator[Sentence]]] = {
    "knp": knp.read_knp,
    "cabocha": cabocha.read_cabocha,
    "conllu": conllu.read_conllu,
    "jsonl": partial(jsonl.read_jsonl, relocate=True),
}


def read_gold(path: str | PathLike[str], encoding: str | None = None) -> Iterator[Sentence]:
    """Read a gold file, plain or gzipped. `file` and `line` say where each sentence starts."""
    first_lines, lines = tee(read_lines(path, encoding))
    return READERS[detect_format(first_lines, str(path))](lines, str(path))


def detect_format(lines: Iterable[str], name: str) -> str:
    """Tell `knp`, `cabocha`, `conllu` or `jsonl` from the first lines that are no comments."""
    lines = iter(lines)
    for number, line in enumerate(lines, 1):
        line = line.strip()
        if not line or line[0] == "#" or line == "EOS":
            continue
        if line[0] == "{":
            return "jsonl"
        if line[0] == "[" and line[1:].lstrip()[:1] in ("", "{"):
            raise InputError("a JSON array; write one object a line, with no [ ]", name, number)
        if cabocha.BUNSETSU_LINE.match(line):
            following = next(filter(str.strip, lines), "")
            return "knp" if knp.follows_numbered_bunsetsu(following) else "cabocha"
        if knp.BUNSETSU_LINE.match(line):
            return "knp"
        if line[0].isdecimal() and "\t" in line:
            return "conllu"
        raise InputError("not a KNP, CaboCha, CoNLL-U or JSON Lines file", name, number)
    raise InputError("holds no sentences", name)
