"""The workflow, run as its users run it."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest
from stages import SAMPLE, mine, summary

from costbuilder import Analyzer
from costbuilder.costs.rules import load_rules
from costbuilder.costs.table import read_table
from costbuilder.digests import source_files
from costbuilder.errors import InputError
from costbuilder.pipeline.run import Run
from costbuilder.pipeline.settings import load_settings

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
OUTPUTS = ["costs.parquet", "costs.sqlite", "summary.json"]
GREEDY_RULES = f"version: 1\nclasses: []\notherwise: X\nrewrites: [{{regex: ., to: {'x' * 99}}}]"
STAGES = ["manifest", "matches", "agreed", "patterns", "counts", "table"]


def command_of(results, *flags, cores=2, **config):
    config = {"corpus": SAMPLE, "units": "long", "pattern_rules": "paper", **config}
    pairs = [f"{key}={value}" for key, value in {**config, "results": results}.items()]
    return [sys.executable, "-m", "snakemake", *flags, f"--cores={cores}", "--config", *pairs]


def snakemake(results, *flags, root=ROOT, **config):
    command = command_of(results, *flags, **config)
    # No job may need the environment's programs on PATH.
    env = os.environ | {"PATH": os.defpath, "PYTHONPATH": str(root / "src")}
    return subprocess.run(command, cwd=root, env=env, capture_output=True, text=True)


def rules_run(results, **config):
    """Run the workflow, and count its jobs by the logs that they write anew."""
    for log in results.glob("logs/*"):
        log.unlink()
    done = snakemake(results, **config)
    assert done.returncode == 0, done.stderr
    return Counter(log.name.split(".")[0] for log in results.glob("logs/*"))


def outputs(results):
    return [(results / name).read_bytes() for name in OUTPUTS]


def build(*arguments, cwd):
    command = [Path(sys.executable).with_name("costbuilder"), "build", *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    results = tmp_path_factory.mktemp("first") / "results"
    done = snakemake(results, cores=1)
    assert done.returncode == 0, done.stderr
    return results


@pytest.fixture
def results(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "results")


def test_the_files_agree_with_the_analyzer(first_run):
    table = read_table(first_run / "costs.parquet")
    assert read_table(first_run / "costs.sqlite") == table
    assert (table.units, table.rules) == ("long", load_rules("paper").text)
    sentences = Analyzer(method="agreed").analyze(SAMPLE.read_text("utf-8"))
    counts = Counter(unit.pattern for sentence in sentences for unit in sentence.bunsetsu)
    assert dict(zip(table.patterns, table.frequencies, strict=True)) == {**counts, "<unseen>": 0}
    assert {"Nの", "Nを"} <= set(table.patterns[:5])
    totals = summary(first_run)
    lines = SAMPLE.read_text("utf-8").split("\n")
    assert totals["characters"] == sum(len(line) for line in lines if line.strip())
    assert (totals["agreed_bunsetsu"], totals["patterns"]) == (counts.total(), len(counts))


def test_cores_shards_encoding_and_names_do_not_change_the_table(first_run, tmp_path):
    text = SAMPLE.read_text("utf-8")
    (tmp_path / "記事 {1}").mkdir()
    (tmp_path / "記事 {1}" / "a b.txt").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    (tmp_path / "記事 {1}" / "b.pdf").write_bytes(b"%PDF-1.4")
    size = f"shard_size={len(text) * 2 // 5}"
    done = build("記事 {1}", "--out", "結果 {x}", "--cores", "4", "--config", size, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "b.pdf: skipped" in done.stderr
    assert "analyze --db '結果 {x}/costs.sqlite'" in done.stdout
    assert len(list(tmp_path.glob("*/work/match/*"))) == 3
    assert outputs(tmp_path / "結果 {x}")[:2] == outputs(first_run)[:2]
    assert len(list(tmp_path.iterdir())) == 2


def test_reruns_do_only_what_changed(results):
    assert rules_run(results) == {}
    after_counting = {"bin", "export", "report"}
    after_matching = {"patternize", "count", "examples", "review", *after_counting}
    assert set(rules_run(results, pattern_rules="coarse")) == after_matching
    assert read_table(results / "costs.sqlite").rules == load_rules("coarse").text
    assert read_table(results / "previous" / "costs.sqlite").rules == load_rules("paper").text
    assert len(list(results.glob("work/patternize/*.places.parquet"))) == 1

    shares = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.35, 0.3]
    assert set(rules_run(results, pattern_rules="coarse", thresholds=shares)) == after_counting
    assert set(read_table(results / "costs.sqlite").costs) == {200, 500}


def test_deleted_files_are_made_again(results):
    former = outputs(results)
    (results / "costs.sqlite").unlink()
    shutil.rmtree(results / "work" / "sentences")
    assert {"sentences", "export"} <= set(ran := rules_run(results)) and "match" not in ran
    assert outputs(results) == former


def test_a_killed_run_leaves_the_table_and_resumes(results, tmp_path):
    former = outputs(results)
    (tmp_path / "more.txt").write_text("雨が降った。", "utf-8")
    corpus = f"[{SAMPLE}, {tmp_path / 'more.txt'}]"
    for log in results.glob("logs/*"):
        log.unlink()
    command = command_of(results, corpus=corpus)
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL, process_group=0) as run:
        while run.poll() is None and not list(results.glob("logs/patternize.*")):
            time.sleep(0.01)
        os.killpg(run.pid, signal.SIGSTOP)
        try:
            assert "another run is writing" in build(SAMPLE, "--out", results, cwd=ROOT).stderr
        finally:
            os.killpg(run.pid, signal.SIGKILL)
    assert outputs(results) == former
    assert not {"sentences", "match", "agree"} & set(rules_run(results, corpus=corpus))
    assert summary(results)["sentences"] == json.loads(former[2])["sentences"] + 1
    assert not list(results.rglob("*.draft"))


def test_a_full_disk_leaves_the_table(results):
    former = outputs(results)
    mine(SAMPLE, results, "bin", pattern_rules="coarse")
    limit = (resource.RLIMIT_FSIZE, (20_000, 20_000))  # costs.parquet fits; costs.sqlite does not
    export = [sys.executable, ROOT / "workflow/scripts/export.py", "logs/export.log"]
    done = subprocess.run(
        export, cwd=results, preexec_fn=lambda: resource.setrlimit(*limit), capture_output=True
    )
    assert re.fullmatch(rb"costbuilder: costs.sqlite: cannot be written: .*\n", done.stderr)
    assert outputs(results) == former
    _, ran = mine(SAMPLE, results, pattern_rules="coarse")
    assert list(dict(ran)) == ["export", "examples", "review", "report"]


@pytest.mark.parametrize(
    ("change", "stages"),
    [
        ({"units": "kyoto"}, STAGES[1:]),
        ({"shard_size": 500}, ["manifest", "counts", "table"]),
        ({"drop_repeats": True}, ["manifest", *STAGES[2:]]),
        ({"results": "elsewhere"}, []),
    ],
)
def test_a_setting_renames_just_the_files_that_it_affects(change, stages, tmp_path):
    config = {"corpus": str(SAMPLE), "results": str(tmp_path)}
    before, after = (Run(load_settings(None, config | more)).plan for more in ({}, change))
    assert [name for name in STAGES if getattr(before, name) != getattr(after, name)] == stages


def test_an_edit_to_the_code_or_grammar_reruns_what_it_affects(results, tmp_path):
    copy = tmp_path / "copy"
    for folder in ("src", "workflow"):
        shutil.copytree(ROOT / folder, copy / folder)
    for file in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / file, copy)

    def planned_after_editing(*names):
        for name in names:
            with (copy / "src" / "costbuilder" / name).open("a") as file:
                file.write("# edited\n")
        plan = snakemake(results, "--dry-run", root=copy).stdout
        return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", plan, re.MULTILINE))

    counting = {"count", "bin", "export", "report", "all"}
    assert planned_after_editing("cli/analyze.py", "mining/counts.py") == counting
    matching = {"prepare", "match", "agree", "patternize", "examples", "review"}
    assert planned_after_editing("lexicon/data/function_words.yaml") == matching | counting


def test_each_stage_follows_its_own_code_and_data():
    def sources(stage):
        return set(source_files(ROOT / "workflow" / "scripts" / f"{stage}.py", whole=True))

    package = ROOT / "src" / "costbuilder"
    grammar = set(package.glob("lexicon/data/*.yaml"))
    assert grammar and grammar <= sources("match")
    assert package / "text" / "sentence_ends.toml" in sources("sentences")
    assert not grammar & sources("sentences")
    assert package / "report" / "table.js" in sources("report")
    assert not {*package.glob("costs/**/*"), *package.glob("analyzer/*")} & sources("match")
    assert not set(package.glob("costs/pattern_rules/*.yaml")) & sources("patternize")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("corpus", "missing", "missing: No such file"),
        ("corpus", "blank.txt", "blank.txt: the corpus has no text"),
        ("pattern_rules", "blank.txt", "blank.txt:1:"),
        ("corpsu", "blank.txt", "did you mean corpus?"),
    ],
)
def test_bad_input_is_one_line_and_leaves_the_results(key, value, message, results, tmp_path):
    (tmp_path / "blank.txt").write_text(" \n\u3000\n", "utf-8")
    former = outputs(results)
    done = snakemake(results, **{key: tmp_path / value})
    assert done.returncode != 0
    (line,) = done.stderr.splitlines()
    assert message in line
    assert outputs(results) == former


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("corrections", "雨が｜｜降る", "bad:1: "),
        ("gold", "雨が降る", "bad:1: not a KNP"),
        ("user_dict", "雨,名刺", "bad:1: "),
        ("pattern_rules", GREEDY_RULES, "bad:4: this rewrite makes a piece of over 200"),
    ],
    ids=range(4),
)
def test_a_mistake_in_a_named_file_is_found_before_any_work(key, text, message, tmp_path):
    (tmp_path / "bad").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        mine(SAMPLE, tmp_path / "out", **{key: tmp_path / "bad"})
    assert not (tmp_path / "out").exists()


def test_a_job_that_fails_leaves_the_results(results, tmp_path):
    (tmp_path / "cut.tar.gz").write_bytes(b"\x1f\x8b")
    former = outputs(results)
    done = build(SAMPLE, "cut.tar.gz", "--out", results, cwd=tmp_path)
    assert done.returncode != 0
    assert "cut.tar.gz: this archive or packed file is damaged" in done.stderr
    assert len(done.stderr.splitlines()) == 2
    assert "Error in rule sentences" in (results / "logs" / "snakemake.log").read_text("utf-8")
    assert outputs(results) == former
