"""CoNLL-U against UD Japanese's conventions and the official validator. Model-written examples."""

import random
import subprocess
import sys
from itertools import islice

import conllu
import pytest

from costbuilder import Analyzer
from costbuilder.cli import main
from costbuilder.corpus.documents import ReadOptions, read_corpus
from costbuilder.corpus.sources import Skip, find_files
from costbuilder.formats.conllu import read_conllu
from costbuilder.formats.conllu_writer import format_conllu
from costbuilder.treebank.store.rewriting import _conllu

PIECES = [
    *("雨が", "彼は", "本を", "と", "や", "、", "。", "「", "」", "しかし", "この", "の", "である"),
    *("降って", "いる", "した", "運営", "東京", "3", "ない", "こと", "☆", " ", "　", "m(_ _)m"),
    *("か\u3099", "\ufa19", "_", "|", "#", "高い", "的", "ようだ", "によって", "\t"),
]


def parsed(folder, *texts, options=()):
    names = [folder / f"{number}.txt" for number in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        name.write_text(text, "utf-8")
    out = folder / "out.conllu"
    assert main(["parse", *map(str, names), "--format", "conllu", "--out", str(out), *options]) == 0
    return out


def complaints(path):
    command = [sys.executable, "-m", "udtools.cli", "--lang", "ja", "--no-warnings", str(path)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    return "" if "*** PASSED ***" in done.stderr else done.stderr[:4000] or "no verdict"


def with_heads(text, heads):
    (sentence,) = Analyzer().analyze(text)
    for bunsetsu, head in zip(sentence.bunsetsu, heads, strict=True):
        bunsetsu.head = head
    return sentence


@pytest.mark.parametrize(
    ("text", "heads", "arcs"),
    [
        (
            "東京では政府が制度を運営した。",
            [3, 3, 3, -1],
            "東京 obl 運営,政府 nsubj 運営,した aux 運営",
        ),
        ("象は鼻が長い。", [2, 2, -1], "象 nsubj:outer 長い,鼻 nsubj 長い"),
        ("犬と猫を飼う。", [1, 2, -1], "犬 obj 飼う,猫 conj 犬,を case 猫"),
        ("雨が降ると思う。", [1, 2, -1], "降る ccomp 思う"),
        ("大きな犬だ。", [1, -1], "大きな amod 犬,だ cop 犬"),
        ("走るのが好きだ。", [1, -1], "走る csubj 好きだ,の mark 走る"),
    ],
)
def test_relations_are_those_of_ud_japanese(text, heads, arcs):
    (tokens,) = conllu.parse(format_conllu(with_heads(text, heads)))
    found = {f"{t['form']} {t['deprel']} {tokens[t['head'] - 1]['form']}" for t in tokens}
    assert set(arcs.split(",")) <= found


def test_bunsetsu_heads_survive_coordination_and_an_edit():
    heads = [3, 2, 3, 4, -1]
    lines = format_conllu(with_heads("赤い犬と猫と鳥を飼う。", heads)).split("\n")
    (old,) = read_conllu(lines, "")
    assert [bunsetsu.head for bunsetsu in old.bunsetsu] == heads
    edited = [1, 2, 3, 4, -1]
    (new,) = read_conllu(lines, "")
    new.bunsetsu[0].head = 1
    (found,) = read_conllu(_conllu(lines, old, new), "")
    assert [bunsetsu.head for bunsetsu in found.bunsetsu] == edited


def test_objects_and_arrays_give_the_same(tmp_path):
    text = " 犬と猫が 走っている。市によって運営されたのだ。\n"
    lines = parsed(tmp_path, text).read_text("utf-8").splitlines()
    expected = "".join(map(format_conllu, Analyzer().parse(text))).splitlines()
    assert [line for line in lines if not line.startswith("# file")] == expected


def test_odd_text_in_two_files_is_valid(tmp_path):
    choose = random.Random(0)
    text = "".join("".join(choose.choices(PIECES, k=n % 12)) + "\n" for n in range(600))
    out = parsed(tmp_path, text, "雨だ。 雪だ。 \n \n")
    assert not complaints(out)
    out.write_text(out.read_text("utf-8").replace("sent_id = 2-1-0", "sent_id = 2-0"), "utf-8")
    assert "non-unique-sent-id" in complaints(out)


@pytest.mark.slow
def test_news_sentences_are_valid(data, tmp_path):
    items = read_corpus(find_files([data / "news"]), ReadOptions())
    lines = "".join(item.text for item in items if not isinstance(item, Skip)).split("\n")
    chosen = islice(filter(str.strip, random.Random(0).sample(lines, 4000)), 2000)
    out = parsed(tmp_path, "\n".join(chosen), options=["--lines"])
    assert out.read_text("utf-8").count("# sent_id") == 2000
    assert not complaints(out)
