"""A program written against commit 39abcba keeps working. Additions pass; a loss fails."""

import argparse
import dataclasses
import inspect
import json
import pickle
import subprocess
import sys
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
import yaml

import costbuilder
from costbuilder import Analyzer, Bunsetsu, InputError, Morpheme, Sentence
from costbuilder.cli import main

RELEASE = Path(__file__).with_name("39abcba")
COMMANDS = json.loads((RELEASE / "commands.json").read_text(encoding="utf-8"))
TEXT = "雨が降った。"
CONFIG = {
    "corpus": "sample/news.txt",
    "pattern_rules": "paper",
    "units": "long",
    "results": "results",
    "thresholds": [0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.00005, 0.000005],
    "drop_repeats": False,
    "encoding": "auto",
    "text_column": None,
    "wrapped_lines": "auto",
    "user_dict": None,
    "corrections": None,
    "gold": None,
    "shard_size": "auto",
}
OTHER_VALUES = {
    "corpus": [["corpus.txt"]],
    "pattern_rules": ["coarse", "rules.yaml"],
    "units": ["kyoto"],
    "drop_repeats": [True],
    "encoding": ["utf-8", "cp932", "euc-jp"],
    "text_column": ["text", ["title", "text"]],
    "wrapped_lines": ["join", "keep"],
    "user_dict": ["words.csv"],
    "corrections": ["corrections.txt"],
    "gold": ["parsed.jsonl", ["parsed.jsonl"]],
    "shard_size": [100, 100_000_000],
}


def fields(value, prefix=""):
    """The dotted paths of all keys in a JSON value. A list has those of its items."""
    if isinstance(value, list):
        return {path for item in value for path in fields(item, prefix)}
    if isinstance(value, dict):
        inner = (fields(item, f"{prefix}{key}.") for key, item in value.items())
        return {prefix + key for key in value}.union(*inner)
    return set()


def missing(value, names, under=""):
    return {under + name for name in names.split()} - fields(value)


def first_object(text):
    return json.loads(text.splitlines()[0])


def arguments_of(command):
    """What a command's parser takes: positionals by place, and options by each of their names."""
    parsers = []
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(argparse.ArgumentParser, "print_help", lambda self: parsers.append(self))
        main([*command.split(), "--help"])
    assert stop.value.code == 0
    found, place = {}, 0
    for action in parsers[0]._actions:
        if isinstance(action, argparse._HelpAction | argparse._SubParsersAction):
            continue
        place += not action.option_strings
        for name in action.option_strings or [str(place)]:
            found[name] = {
                "nargs": action.nargs,
                "required": action.required,
                "default": action.default,
                "choices": list(action.choices or ()),
                "repeats": isinstance(action, argparse._AppendAction),
            }
    return found


@pytest.fixture
def whole_parsing(monkeypatch):
    # Intermixed parsing hides the positionals for a while.
    parser = argparse.ArgumentParser
    monkeypatch.setattr(parser, "parse_intermixed_args", parser.parse_args)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_keeps_its_arguments(command, whole_parsing):
    released, now = COMMANDS[command], arguments_of(command)
    assert released.keys() <= now.keys()
    wider = {None: ("?", "+", "*"), "?": ("*",), "+": ("*",)}
    for name, old in released.items():
        new = now[name]
        assert new["nargs"] in (old["nargs"], *wider.get(old["nargs"], ())), name
        assert old["required"] or new["default"] == old["default"], name
        assert new["required"] <= old["required"], name
        assert new["repeats"] >= old["repeats"], name
        if new["choices"]:
            assert old["choices"] and set(old["choices"]) <= set(new["choices"]), name
    assert not [name for name in now.keys() - released.keys() if now[name]["required"]]


def test_the_program_starts_both_ways():
    (script,) = entry_points(group="console_scripts", name="costbuilder")
    assert script.load() is main
    argv = [sys.executable, "-m", "costbuilder", "--version"]
    assert subprocess.check_output(argv, text=True).startswith("costbuilder ")


def test_exit_statuses(stored):
    assert main(["patterns", "--db", "absent.sqlite"]) == 1
    with pytest.raises(SystemExit) as stop:
        main(["analyze", "--format", "absent"])
    assert stop.value.code == 2


def test_the_config_keeps_its_keys_and_defaults():
    config = yaml.safe_load((Path(__file__).parents[2] / "config.yaml").read_text("utf-8"))
    assert {key: config[key] for key in CONFIG} == CONFIG


def test_build_takes_every_config_key_and_value(stored, capsys):
    def complaint(config):
        """Settings are checked first, so good ones leave only the absent corpus to blame."""
        Path("try.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
        assert main(["build", "absent.txt", "--out", "out", "--configfile", "try.yaml"]) == 1
        return capsys.readouterr().err

    usual = complaint({"units": "long"})
    assert complaint({"no_such_key": 1}) != usual
    assert complaint({"wrapped_lines": "no such value"}) != usual
    assert complaint(CONFIG) == usual
    for key, values in OTHER_VALUES.items():
        for value in values:
            assert complaint({key: value}) == usual, key


@pytest.mark.parametrize("command", ["analyze", "parse"])
def test_jsonl_fields(run, command):
    released = fields(first_object(Path("parsed.jsonl").read_text(encoding="utf-8")))
    if command == "analyze":
        released.remove("bunsetsu.head")
    assert released <= fields(first_object(run(command, "--format", "jsonl", text=TEXT)))


@pytest.mark.parametrize("command", ["analyze", "parse"])
def test_explanation_fields(run, command):
    out = run(command, "--explain", "--format", "jsonl", text="彼は古い学校の門を見た。")
    explanation = first_object(out)["explanation"]
    assert not missing(explanation, "total rival.total")
    for under in ("bunsetsu.", "rival.bunsetsu."):
        assert not missing(explanation, "start end pattern frequency cost", under)


def test_fields_of_explained_heads(run):
    argv = ("parse", "--cases", "cases.sqlite", "--explain", "--format", "jsonl")
    heads = first_object(run(*argv, text="彼は古い学校の門を見た。"))["explanation"]["heads"]
    assert not missing(heads, "head decided_by offered.head offered.chance")
    assert not missing(heads, "number text link type head F G H", "case.")
    assert [head["decided_by"] for head in heads[:2]] == ["base parser", "close case"]


@pytest.mark.parametrize(
    ("form", "starts"),
    [
        ("text", ["(雨/が)(降/っ/た/。)"]),
        ("mecab", ["雨\t名詞,普通名詞,*,*,雨,あめ,", "EOS"]),
        ("cabocha", ["* 0 -1D 0/1 ", "雨\t名詞,普通名詞,*,*,雨,あめ,", "EOS"]),
        ("knp", ["* -1D", "+ -1D", "雨 あめ 雨 名詞 6 普通名詞 1 ", "EOS"]),
        ("conllu", [f"# text = {TEXT}", "1\t雨\t雨\tNOUN\t"]),
    ],
)
def test_line_formats(run, form, starts):
    lines = run("analyze", "--format", form, text=TEXT).splitlines()
    assert not [start for start in starts if not any(line.startswith(start) for line in lines)]


def test_summary_fields(rebuilt):
    old, new = (
        json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        for folder in (RELEASE / "results", rebuilt)
    )
    assert fields(old) <= fields(new)
    assert (rebuilt / "report.html").is_file()


@pytest.mark.parametrize(("name", "separator"), [("costs.csv", ","), ("review.tsv", "\t")])
def test_sheet_columns(rebuilt, name, separator):
    old, new = (
        list(pd.read_csv(folder / name, sep=separator).columns)
        for folder in (RELEASE / "results", rebuilt)
    )
    assert new[: len(old)] == old


def test_parquet_columns_and_metadata(rebuilt):
    old, new = (pq.read_schema(f / "costs.parquet") for f in (RELEASE / "results", rebuilt))
    assert list(new)[: len(old)] == list(old)
    old, new = (fields(json.loads(schema.metadata[b"costbuilder"])) for schema in (old, new))
    assert old <= new


@pytest.fixture
def columns(select):
    query = """SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c
        WHERE t.type IN ('table', 'view') AND t.name NOT LIKE 'sqlite%'"""
    return lambda file: set(select(file, query))


def test_sqlite_columns_of_a_table(stored, rebuilt, columns, select):
    old, new = "results/costs.sqlite", rebuilt / "costs.sqlite"
    assert columns(old) <= columns(new)
    assert set(select(old, "SELECT key FROM meta")) <= set(select(new, "SELECT key FROM meta"))


def test_sqlite_columns_of_a_bank(run, columns):
    run("treebank", "import", "new.bank", "trees.brackets")
    assert columns("trees.bank") <= columns("new.bank")


def test_sqlite_columns_of_cases(run, columns):
    run("cases", "add", "new.sqlite", "parsed.jsonl")
    assert columns("cases.sqlite") <= columns("new.sqlite")


def test_treebank_search_fields(run):
    search = ("treebank", "search", "trees.bank", "PP < P=p", "--format")
    hit = first_object(run(*search, "jsonl"))
    assert not missing(hit, "sentence file line name text tree matched differences")
    for under in ("node.", "named.p."):
        assert not missing(hit, "id label words start end", under)
    header = "sentence,file,line,name,node,label,left,words,right,p_label,p_words,differences"
    assert run(*search, "csv").startswith(header)
    assert not missing(first_object(run(*search, "jsonl", "--by-words", "p")), "value count")
    assert run(*search, "csv", "--by-label", "p").startswith("value,count")


def test_treebank_check_fields(run):
    Path("other.psd").write_text("(S (PP (N 雨) (P が)) (V 降った))\n", encoding="utf-8")
    run("treebank", "import", "trees.bank", "other.psd")
    variation = first_object(run("treebank", "check", "trees.bank", "--format", "jsonl"))
    assert not missing(variation, "text variants variants.annotation variants.sentences")


VIEW = """id place name revision history.time history.description history.undone
    labels parents lasts units heads pieces
    bunsetsu.start bunsetsu.head bunsetsu.words.start bunsetsu.words.lemma"""


def test_routes_that_read(ask):
    query = "Nは=n < 助詞"
    assert "<html" in ask()
    assert not missing(ask("overview"), "name sentences labels bracketed")
    tree = ask("outline", query=query)["tree"]
    assert not missing(tree, "label name children.label children.relation children.mark")
    found = ask("search", query=query, page=1, fuzzy=False)
    assert not missing(found, "summary more names unknown plan")
    assert not missing(found, "matched node named arcs differences", "hits.")
    assert not missing(found, VIEW, "hits.sentence.")
    assert not missing(ask("tally", query=query, name="n", labels=True), "counts kinds")
    assert "政府は" in ask("download", query=query)["csv"]
    page = ask("sentences", first=1, corrected=False)
    assert page["next"] is None
    assert not missing(page, VIEW, "sentences.")
    assert not missing(ask("outline", status=400, query="S <"), "error column")


def test_the_route_that_edits(ask):
    edits = [
        {"action": "label", "node": 1, "label": "X"},
        {"action": "head", "bunsetsu": 0, "head": 3},
        {"action": "join", "bunsetsu": 0},
        {"action": "split", "offset": 2},
        {"action": "undo"},
    ]
    revision = ask("sentences", first=3, corrected=False)["sentences"][0]["revision"]
    for edit in edits:
        view = ask("edit", sentence=3, revision=revision, **edit)
        assert not missing(view, VIEW)
        assert view["revision"] > revision
        revision = view["revision"]


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("api", "Analyzer"),
        ("errors", "InputError"),
        ("units", "Sentence"),
        ("units", "Bunsetsu"),
        ("units", "Morpheme"),
    ],
)
def test_python_names(module, name):
    assert name in costbuilder.__all__
    assert getattr(import_module(f"costbuilder.{module}"), name) is getattr(costbuilder, name)


def released_analyzer(
    db=None,
    *,
    units=None,
    model=None,
    scoring="tuned",
    method="viterbi",
    user_dict=None,
    cases=None,
):
    """Only its signature matters."""


SIGNATURES = {
    Analyzer: released_analyzer,
    Analyzer.analyze: lambda self, text, *, lines=False: 0,
    Analyzer.parse: lambda self, text, *, lines=False: 0,
    Analyzer.pipe: lambda self, texts, *, lines=False, parse=False: 0,
    InputError: lambda cause, file=None, line=None: 0,
    main: lambda argv=None: 0,
}


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__name__)
def test_signatures(function):
    released, now = (inspect.signature(f).parameters for f in (SIGNATURES[function], function))
    placed = [name for name, old in released.items() if old.kind is old.POSITIONAL_OR_KEYWORD]
    assert list(now)[: len(placed)] == placed
    for name, old in released.items():
        assert now[name].kind in (old.kind, old.POSITIONAL_OR_KEYWORD), name
        assert old.default in (old.empty, now[name].default), name
    added = [new for name, new in now.items() if name not in released]
    assert all(p.default is not p.empty or p.kind is p.VAR_KEYWORD for p in added)


@pytest.mark.parametrize(
    ("kind", "required", "defaults"),
    [
        (
            Morpheme,
            "start end surface lemma reading pos",
            {"subpos": "*", "inflection_type": "*", "inflection_form": "*", "unknown": False},
        ),
        (Bunsetsu, "start end", {"pattern": "", "cost": 0, "head": None, "morphemes": []}),
        (Sentence, "text", {"line": 1, "offset": 0, "bunsetsu": [], "file": None}),
    ],
)
def test_dataclass_fields(kind, required, defaults):
    names = required.split()
    expected = [*zip(names, names, strict=True), *defaults.items()]
    assert list(dataclasses.asdict(kind(*names)).items())[: len(expected)] == expected


def test_the_analyzer_gives_the_public_classes():
    analyzer = Analyzer()
    (sentence,) = analyzer.parse(TEXT)
    first = sentence.bunsetsu[0]
    assert (type(sentence), type(first), type(first.morphemes[0])) == (Sentence, Bunsetsu, Morpheme)
    assert [(b.pattern, b.head) for b in sentence.bunsetsu] == [("Nが", 1), ("Vた", -1)]
    assert list(analyzer.pipe([TEXT], parse=True)) == [[sentence]]
    assert list(analyzer.pipe([TEXT])) == [analyzer.analyze(TEXT)]


def test_bad_input_raises_input_error(stored):
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError):
        Analyzer("corpus.txt")


def test_an_analyzer_and_its_sentences_pickle(stored):
    analyzer = Analyzer(user_dict=stored / "words.csv", cases=stored / "cases.sqlite")
    text = "ゾルグ商事がググった。私は古い学校の門を見た。"
    sentences = analyzer.parse(text)
    assert pickle.loads(pickle.dumps(analyzer)).parse(text) == sentences
    assert pickle.loads(pickle.dumps(sentences)) == sentences


def test_a_sentence_that_the_release_pickled_loads():
    word = Morpheme(0, 1, "雨", "雨", "あめ", "名詞")
    expected = Sentence("雨", bunsetsu=[Bunsetsu(0, 1, "N", 10, -1, [word])])
    assert pickle.loads((RELEASE / "sentence.pickle").read_bytes()) == expected
