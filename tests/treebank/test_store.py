"""Import, export, edits and `check`, on model-written sentences."""

import gzip
import json
import random
import re
import sqlite3
import subprocess
import sys

import conllu
import pytest
import rhoknp

from costbuilder.cli import main
from costbuilder.errors import InputError
from costbuilder.formats.gold import read_gold
from costbuilder.treebank.query.consistency import find_variations
from costbuilder.treebank.store import editing
from costbuilder.treebank.store.bank import count_sentences, open_for_reading, open_for_writing
from costbuilder.treebank.store.sentences import load_record, load_sentence

BRACKETS = """\
; a comment
( (S (NP (N 雨)
         (P が))
     (V 降る)) (ID a))  (S (PU \u3000))

(S (NP (N 雪)))
# the end"""
KNP = """\
# S-ID:k-1 MEMO:kept
* 1P <note>
+ 1D <one>
国立 こくりつ 国立 名詞 6 普通名詞 1 * 0 * 0 NIL
@ 国立 くにたち 国立 名詞 6 地名 4 * 0 * 0 NIL
+ 2P <two>
公園 こうえん 公園 名詞 6 普通名詞 1 * 0 * 0 NIL
の の の 助詞 9 接続助詞 3 * 0 * 0 NIL
* 2D
+ 3D
青い あおい 青い 形容詞 3 * 0 イ形容詞アウオ段 18 基本形 2 NIL
* -1D
+ -1D
湖 みずうみ 湖 名詞 6 普通名詞 1 * 0 * 0 NIL
EOS
"""
CABOCHA = """\
* 0 1D 1/2 0.5
国立\t名詞,一般,*,*,*,*,国立,コクリツ,コクリツ
公園\t名詞,一般,*,*,*,*,公園,コウエン,コーエン
の\t助詞,連体化,*,*,*,*,の,ノ,ノ
* 1 2D 0/0 0.5
青い\t形容詞,自立,*,*,形容詞・アウオ段,基本形,青い,アオイ,アオイ
* 2 -1D 0/0 0.0
湖\t名詞,一般,*,*,*,*,湖,ミズウミ,ミズウミ
EOS
"""
CONLLU = "# sent_id = c-1\n" + "".join(
    f"{n}\t{word}\t{word}\t{tag}\t_\t_\t{head}\t{relation}\t_\tBunsetuBILabel={mark}|SpaceAfter=No\n"
    for n, word, tag, head, relation, mark in [
        (1, "国立", "NOUN", 2, "compound", "B"),
        (2, "公園", "NOUN", 4, "nmod", "I"),
        (3, "の", "ADP", 2, "case", "I"),
        (4, "青い", "ADJ", 5, "acl", "B"),
        (5, "湖", "NOUN", 0, "root", "B"),
    ]
) + "\n"  # fmt: skip
JSONL = (
    '# by a model\n{"text": "国立公園の青い湖", "bunsetsu": [{"start": 0, "end": 5, "head": 1},'
    ' {"start": 5, "end": 7, "head": 2}, {"start": 7, "end": 8, "head": -1}]}\n'
)
ANALYZED = {"knp": KNP, "cabocha": CABOCHA, "conllu": CONLLU, "jsonl": JSONL}


class Shell:
    def __init__(self, folder, capsys):
        self.folder, self.bank, self.capsys = folder, folder / "bank", capsys

    def __call__(self, action, *arguments, status=0):
        self.capsys.readouterr()
        assert main(["treebank", action, str(self.bank), *map(str, arguments)]) == status
        out, err = self.capsys.readouterr()
        return err if status else out

    def add(self, content, name="in", status=0):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self("import", self.folder / name, status=status)

    def edit(self, change, *arguments):
        with open_for_writing(self.bank) as bank:
            change(bank, 1, *arguments)

    def sentence(self):
        with open_for_reading(self.bank) as bank:
            return load_sentence(bank, load_record(bank, 1))

    def rows(self, query):
        with open_for_reading(self.bank) as bank:
            return bank.execute(query).fetchall()

    def read_back(self, *options):
        (self.folder / "out").write_text(self("export", *options))
        return next(read_gold(self.folder / "out"))


@pytest.fixture
def shell(tmp_path, capsys):
    return Shell(tmp_path, capsys)


def shape(sentence):
    return [
        (sentence.text[bunsetsu.start : bunsetsu.end], bunsetsu.head)
        for bunsetsu in sentence.bunsetsu
    ]


@pytest.mark.parametrize("text", [BRACKETS, *(text * 2 + "\n" for text in ANALYZED.values())])
def test_export_gives_back_what_went_in(shell, text):
    shell.add(text)
    assert shell("export") == text


def test_empty_sentences_keep_their_own_lines(shell):
    shell.add("EOS\nEOS\n" + KNP)
    assert shell.rows("SELECT original FROM sentence") == [("EOS\n",), ("EOS\n",), (KNP,)]
    assert shell("search", "S", "--count") == "3\n"
    assert shell("export", "--format", "jsonl").count("\n") == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_however_it_was_saved(shell, encoding):
    shell.add(gzip.compress(BRACKETS.replace("\n", "\r\n").encode(encoding)))
    assert shell("export") == BRACKETS


def test_mixed_formats_go_back_to_their_own_files(shell, tmp_path):
    shell.add(BRACKETS)
    shell.add(KNP)
    assert "mixes formats" in shell("export", status=1)
    shell("export", "--dir", tmp_path / "new")
    files = {file.name: file.read_text() for file in (tmp_path / "new").iterdir()}
    assert files == {"in": BRACKETS, "in-2": KNP}
    assert "exists already" in shell("export", "--dir", tmp_path / "new", status=1)
    assert shell("export", "--format", "brackets").splitlines()[2:] == [
        "(S (NP (N 雪)))",
        "(S (Nの (名詞 国立) (名詞 公園) (助詞 の)) (A (形容詞 青い)) (N (名詞 湖)))",
    ]


def test_the_view_has_the_papers_fields(shell):
    shell.add("(S (NP (N 雨) (P が)) (VP (V 降る)))")
    columns = "path, name, id, parent_id, depth, l_pos_1, l_pos_2, r_pos_1, r_pos_2"
    assert shell.rows(f"SELECT {columns} FROM nodes WHERE sentence_id = 1 AND depth < 4") == [
        ("S", "S", 1, None, 1, 0, 1, 3, 3),
        ("S!NP", "NP", 2, 1, 2, 0, 2, 2, 2),
        ("S!NP!N", "N", 3, 2, 3, 0, 3, 1, 1),
        ("S!NP!P", "P", 5, 2, 3, 1, 2, 2, 1),
        ("S!VP", "VP", 7, 1, 2, 2, 3, 3, 2),
        ("S!VP!V", "V", 8, 7, 3, 2, 4, 3, 1),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S a)\n(S (N b)\n(S c)\n", "bad:2: this tree is never closed"),
        ("(S a)\n( (S (N b) (ID x))\n( (S c)))\n", "bad:2: a bracket inside this tree has no"),
        ("(S a)\n\n(S b))\n", "bad:3: a ) closes nothing"),
        ("(S a)\nb (S c)\n", "bad:2: 'b' is outside"),
        ("(S a)\n()\n", "bad:2: a pair of brackets is empty"),
        ("(S a)\n" + "(S " * 70_000 + ")" * 70_000, "bad:2: a sentence may have at most"),
        ("ただの文。\n", "bad:1: not a bracket, KNP"),
        ("", "bad: skipped: holds no sentences"),
        (KNP + "* 0D\n雨\n", "bad:17: not a KNP word line"),
        ('{"text": "\\ud800", "bunsetsu": [{"start": 0, "end": 1, "pattern": "N"}]}', "bad:1: "),
    ],
    ids=range(10),
)
def test_a_failed_import_names_the_line_and_changes_nothing(shell, tmp_path, text, message):
    assert message in shell.add(text, "bad", status=1)
    assert [file.name for file in tmp_path.iterdir()] == ["bad"]
    shell.add(BRACKETS)
    before = shell.bank.read_bytes()
    assert message in shell.add(text, "bad", status=1)
    assert shell.bank.read_bytes() == before


def test_pictures_and_empty_files_in_a_folder_are_skipped(shell, tmp_path):
    folder = tmp_path / "corpus"
    folder.mkdir()
    for name, content in {"a.psd": b"(S a)", "b.psd": b"", "c.PNG": b"\x89PNG\r\n\0"}.items():
        (folder / name).write_bytes(content)
    assert shell("import", folder) == "imported 1 sentence from 1 file\n"


def test_a_busy_or_damaged_bank_says_so(shell, monkeypatch):
    monkeypatch.setattr("costbuilder.treebank.store.bank._WAIT_SECONDS", 0)
    shell.add(BRACKETS)
    with open_for_reading(shell.bank) as bank, pytest.raises(InputError, match="open in a pager"):
        count_sentences(bank)
        shell.edit(editing.set_label, 2, "PP")
    shell.bank.write_bytes(shell.bank.read_bytes()[:9000])
    assert "damaged or cut short" in shell("search", "N", status=1)


def test_what_is_refused_as_a_bank(shell):
    assert "no such treebank" in shell("search", "N", status=1)
    shell.bank.write_text(BRACKETS)
    assert "not a treebank" in shell.add(BRACKETS, status=1)
    assert shell.bank.read_text() == BRACKETS
    shell.bank.unlink()
    shell.add(BRACKETS)
    assert "in this treebank already" in shell.add(BRACKETS, status=1)
    sqlite3.connect(shell.bank).execute("PRAGMA user_version = 2")
    assert "newer" in shell("search", "N", status=1)


def test_brackets_need_no_analyzer(tmp_path):
    program = (
        "import sys; from costbuilder.cli import main;"
        "main(['treebank', 'import', 'bank', '-']); main(['treebank', 'search', 'bank', 'V']);"
        "assert not {'numba', 'numpy', 'jumandic'} & set(sys.modules)"
    )
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, input=BRACKETS.encode(), cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "雨が【降る】" in done.stdout.decode()


def test_a_label_is_corrected_in_place_and_undone(shell):
    shell.add(BRACKETS)
    shell.edit(editing.set_label, 2, "PP")
    assert shell("export") == BRACKETS.replace("(NP (N 雨", "(PP (N 雨")
    assert shell("export", "--corrected").startswith("( (S (PP (N 雨)\n")
    assert shell("search", "PP < P", "--count") == "1\n"
    with pytest.raises(InputError, match="space or a round bracket"):
        shell.edit(editing.set_label, 2, "A) (B")
    shell.edit(editing.undo)
    assert (shell("export"), shell("export", "--corrected")) == (BRACKETS, "")
    assert shell.rows("SELECT description, undone FROM edit") == [("label NP → PP", 1)]


@pytest.mark.parametrize("kind", ANALYZED)
def test_a_head_is_corrected_in_every_format(shell, kind):
    shell.add(ANALYZED[kind])
    shell.edit(editing.set_head, 0, 2)
    changes = {
        "knp": KNP.replace("* 1P", "* 2P").replace("+ 2P", "+ 3P"),
        "cabocha": CABOCHA.replace("0 1D", "0 2D"),
        "conllu": CONLLU.replace("4\tnmod", "5\tnmod"),
    }
    if kind in changes:
        assert shell("export") == changes[kind]
    expected = [("国立公園の", 2), ("青い", 2), ("湖", -1)]
    assert shape(shell.read_back()) == shape(shell.read_back("--corrected")) == expected
    assert shell("search", "Nの -> N", "--count") == "1\n"
    with pytest.raises(InputError, match="would depend on itself"):
        shell.edit(editing.set_head, 2, 0)


def test_boundaries(shell):
    shell.add(KNP)
    shell.edit(editing.split, 2)
    assert shape(shell.sentence()) == [("国立", 1), ("公園の", 2), ("青い", 3), ("湖", -1)]
    assert [bunsetsu.pattern for bunsetsu in shell.sentence().bunsetsu] == ["N", "Nの", "A", "N"]
    shell.edit(editing.join, 2)
    assert shape(shell.sentence()) == [("国立", 1), ("公園の", 2), ("青い湖", -1)]
    shell.edit(editing.split, 1)  # inside a word
    words = [word.surface for bunsetsu in shell.sentence().bunsetsu for word in bunsetsu.morphemes]
    assert words == ["国", "立", "公園", "の", "青い", "湖"]


def test_a_split_leaves_white_space_behind(shell):
    shell.add('{"text": "Tea Room ", "bunsetsu": [{"start": 0, "end": 9, "head": -1}]}')
    shell.edit(editing.split, 3)
    assert shape(shell.sentence()) == [("Tea ", 1), ("Room ", -1)]
    with pytest.raises(InputError, match="only white space"):
        shell.edit(editing.split, 8)


def test_a_split_that_would_lose_words_is_refused(shell):
    text = "* 0 -1D 0/0 0.0\nｶﾞｽ\t名詞,普通名詞,*,*,ガス,がす,*\nEOS\n"
    shell.add(text)
    with pytest.raises(InputError, match="no word that ends at that point"):
        shell.edit(editing.split, 1)
    assert shell("export") == text


@pytest.mark.parametrize("kind", ANALYZED)
def test_any_edits_export_as_a_tree_and_undo_to_the_start(shell, kind):
    shell.add(ANALYZED[kind])
    tables = ("SELECT * FROM node", "SELECT * FROM frequency WHERE nodes")
    before, rng = [shell.rows(query) for query in tables], random.Random(kind)
    for _ in range(40):
        a, b, offset = rng.randrange(4), rng.randrange(-1, 4), rng.choice([1, 2, 2, 4, 4, 5, 7])
        edits = [(editing.set_head, a, b), (editing.split, offset), (editing.join, a)]
        try:
            shell.edit(*rng.choice([*edits, (editing.set_label, a + 1, "名"), (editing.undo,)]))
        except InputError:
            continue
        assert shape(shell.read_back()) == shape(shell.sentence())
        if kind == "knp":
            text = re.sub("@ .*\n", "", shell("export"))  # rhoknp reads no other readings
            assert rhoknp.Sentence.from_knp(text).text == "国立公園の青い湖"
        if kind == "conllu":
            heads = {word["id"]: word["head"] for word in conllu.parse(shell("export"))[0]}
            for _ in heads:
                heads = {word: heads.get(head, 0) for word, head in heads.items()}
            assert not any(heads.values())
    standing = shell.rows("SELECT id FROM edit WHERE NOT undone")
    assert standing
    for _ in standing:
        shell.edit(editing.undo)
    assert [shell.rows(query) for query in tables] == before
    assert shell("export") == ANALYZED[kind]


def test_check_lists_each_difference_once_with_its_longest_context(shell):
    usual, odd = "(NP (A 青い) (N 湖))", "(NP (N 青い) (N 湖))"
    phrases = [usual, usual, odd, usual.replace("(N ", "(X *pro*) (N ")]
    shell.add(
        "".join(
            f"(S (PP {phrase} (P {p})))\n"
            for phrase, p in zip(phrases, "ををを" + "に", strict=True)
        )
    )
    assert json.loads(shell("check", "--format", "jsonl")) == {
        "text": "青い湖を",
        "variants": [
            {"annotation": f"(PP {usual} (P を))", "sentences": [1, 2]},
            {"annotation": f"(PP {odd} (P を))", "sentences": [3]},
        ],
    }


def test_check_finds_heads_and_boundaries(shell):
    shell.add(JSONL * 2)
    assert shell("check") == ""
    shell.edit(editing.set_head, 0, 2)
    assert "国立公園の→3 | 青い→3 | 湖\n        #1 in:2" in shell("check")
    shell.edit(editing.join, 1)
    assert "国立公園の→2 | 青い湖\n" in shell("check")


def test_a_bank_can_be_corrected_while_its_check_is_being_read(shell, monkeypatch):
    monkeypatch.setattr("costbuilder.treebank.store.bank._WAIT_SECONDS", 0)
    shell.add("(S (A a) (B b)) (S (B a) (B b)) (S (C c) (D d)) (S (D c) (D d))")
    with open_for_reading(shell.bank) as bank:
        variations = find_variations(bank)
        assert next(variations).text == "a b"
        shell.edit(editing.set_label, 1, "B")
        assert [variation.text for variation in variations] == ["c d"]
