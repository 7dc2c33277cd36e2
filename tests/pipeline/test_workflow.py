"""The workflow, run as its users run it."""

import os
import pty
import re
import resource
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from stages import SAMPLE, mine, summary

from costbuilder import Analyzer
from costbuilder.costs.rules import load_rules
from costbuilder.costs.table import read_table
from costbuilder.digests import source_files
from costbuilder.errors import InputError

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
OUTPUTS = ["costs.parquet", "costs.sqlite", "summary.json"]
GREEDY_RULES = f"version: 1\nclasses: []\notherwise: X\nrewrites: [{{regex: ., to: {'x' * 99}}}]"
AFTER_COUNTING = {"bin", "export", "review", "report"}
AFTER_AGREEING = {"patternize", "count", "examples", *AFTER_COUNTING}


def command_of(results, *flags, cores=2, **config):
    config = {
        "corpus": SAMPLE,
        "units": "long",
        "pattern_rules": "paper",
        "annotate": False,
        **config,
    }
    pairs = [f"{key}={value}" for key, value in {**config, "results": results}.items()]
    return [sys.executable, "-m", "snakemake", *flags, f"--cores={cores}", "--config", *pairs]


def snakemake(results, *flags, root=ROOT, cwd=None, **config):
    command = command_of(results, *flags, **config)
    # No job may need the environment's programs on PATH.
    env = os.environ | {"PATH": os.defpath, "PYTHONPATH": str(root / "src")}
    return subprocess.run(
        [*command[:3], "-s", root / "Snakefile", *command[3:]],
        cwd=cwd or results.parent,
        env=env,
        capture_output=True,
        text=True,
    )


def rules_run(results, *flags, **config):
    """Run the workflow, and count its jobs by the logs that they write anew."""
    for log in results.glob("logs/*"):
        log.unlink()
    done = snakemake(results, *flags, **config)
    assert done.returncode == 0, done.stderr
    return Counter(log.name.split(".")[0] for log in results.glob("logs/*"))


def outputs(results):
    return [(results / name).read_bytes() for name in OUTPUTS]


def build(*arguments, **options):
    command = [Path(sys.executable).with_name("costbuilder"), "build", *arguments]
    command += ["--config", "annotate=false"]
    return subprocess.run(command, capture_output=True, text=True, **options)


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
    analyzer = Analyzer(first_run / "costs.parquet", method="agreed")
    sentences = analyzer.analyze(SAMPLE.read_text("utf-8"))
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
    size = f"shard_size={len(text) // 3}"
    (tmp_path / "記事 {1}" / ".{r}.yaml").write_text(load_rules("paper").text, "utf-8")
    settings = ("--config", size, "pattern_rules=記事 {1}/.{r}.yaml")
    done = build("記事 {1}", "--out", "結果 {x}", "--cores", "4", *settings, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "b.pdf: skipped" in done.stderr
    assert "analyze --db '結果 {x}/costs.sqlite'" in done.stdout
    assert len(list(tmp_path.glob("*/work/match/*/*.parquet"))) > 1
    assert outputs(tmp_path / "結果 {x}")[:2] == outputs(first_run)[:2]
    assert len(list(tmp_path.iterdir())) == 2


def test_reruns_do_only_what_changed(results):
    assert rules_run(results) == {}
    assert set(rules_run(results, pattern_rules="coarse")) == AFTER_AGREEING
    assert read_table(results / "costs.sqlite").rules == load_rules("coarse").text
    assert read_table(results / "previous" / "costs.sqlite").rules == load_rules("paper").text
    assert len(list(results.glob("work/patternize/*/*.places.parquet"))) == 1

    shares = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.35, 0.3]
    assert set(rules_run(results, pattern_rules="coarse", thresholds=shares)) == AFTER_COUNTING
    assert set(read_table(results / "costs.sqlite").costs) == {200, 500}


def test_deleted_files_are_made_again(results):
    former = outputs(results)
    (results / "costs.sqlite").unlink()
    assert set(rules_run(results)) == {"export", "report"}
    assert outputs(results) == former
    shutil.rmtree(results / "work")
    assert "match" in rules_run(results)
    assert outputs(results) == former


@pytest.mark.parametrize(
    ("change", "rules"),
    [
        ({"units": "kyoto"}, {"prepare", "match", "agree", *AFTER_AGREEING}),
        ({"drop_repeats": True}, {"manifest", "agree", *AFTER_AGREEING}),
    ],
)
def test_a_setting_reruns_just_the_rules_that_it_affects(change, rules, results):
    assert set(dict(mine(SAMPLE, results, **change))) == rules


def test_a_moved_dictionary_does_not_hide_another_change(results, tmp_path):
    for name, rules in (("a.csv", "paper"), ("b.csv", "coarse")):
        (tmp_path / name).write_text("ズンドコ節,名詞\n", "utf-8")
        ran = mine(SAMPLE, results, user_dict=tmp_path / name, pattern_rules=rules)
    assert set(dict(ran)) == AFTER_AGREEING


def test_kill_9_in_each_stage_leaves_a_whole_table_and_needs_no_flag(results, tmp_path):
    """One run, with another corpus, is killed in every stage in turn."""
    former = outputs(results)
    (tmp_path / "a.txt").write_text(SAMPLE.read_text("utf-8") + "雨が降った。", "utf-8")
    mine(tmp_path / "a.txt", tmp_path / "unbroken")
    tables = (former[0], outputs(tmp_path / "unbroken")[0])
    command = command_of(results, "-s", ROOT / "Snakefile", cores=1, corpus=tmp_path / "a.txt")
    for stage in ("sentences", "match", "agree", "patternize", "count", "bin", "export", "report"):
        for log in results.glob("logs/*"):
            log.unlink()
        quiet = {"stderr": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=tmp_path, process_group=0, **quiet) as run:
            while not list(results.glob(f"logs/{stage}.*")):
                assert run.poll() is None, f"the run ended before {stage}"
                time.sleep(0.002)
            os.killpg(run.pid, signal.SIGKILL)
        assert outputs(results)[0] in tables
        assert read_table(results / "costs.sqlite").patterns[0] == "Nの"
    assert "match" not in rules_run(results, corpus=tmp_path / "a.txt")
    assert outputs(results) == outputs(tmp_path / "unbroken")
    assert not list(results.rglob("*.draft"))


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_a_second_build_is_refused_and_the_jobs_end_with_the_first(ending, results, tmp_path):
    former = outputs(results)
    (tmp_path / "a.txt").write_text(SAMPLE.read_text("utf-8") * 30, "utf-8")
    for log in results.glob("logs/*"):
        log.unlink()
    command = [sys.executable, "-m", "costbuilder", "build", tmp_path / "a.txt", "--out", results]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, process_group=0) as run:
        while not list(results.glob("logs/sentences.*")):
            assert run.poll() is None
            time.sleep(0.002)
        os.killpg(run.pid, signal.SIGSTOP)
        try:
            with pytest.raises(InputError, match="another run is writing"):
                mine(SAMPLE, results)
        finally:
            # A terminal sends Ctrl-C to every process. The others go to `build` alone.
            (os.killpg if ending == signal.SIGINT else os.kill)(run.pid, ending)
            os.killpg(run.pid, signal.SIGCONT)
        run.wait()
        assert "Traceback" not in run.stderr.read()  # which ends when the last job has
    assert run.returncode != 0
    assert not list(results.glob("logs/count.*"))
    assert outputs(results) == former
    assert mine(SAMPLE, results) == []


def test_a_full_disk_is_one_line_and_leaves_the_table(results):
    former = outputs(results)
    mine(SAMPLE, results, "bin", pattern_rules="coarse")
    limit = (resource.RLIMIT_FSIZE, (30_000, 30_000))  # costs.parquet fits; costs.sqlite does not
    done = build(
        *(SAMPLE, "--out", results, "--cores", "1", "--config", "pattern_rules=coarse"),
        cwd=results,
        preexec_fn=lambda: resource.setrlimit(*limit),
    )
    assert re.fullmatch(r"costbuilder: error: costs.sqlite: cannot be written: .*\n", done.stderr)
    assert outputs(results) == former
    assert set(dict(mine(SAMPLE, results, pattern_rules="coarse"))) <= AFTER_AGREEING - {"count"}
    assert outputs(results) != former


def test_looking_at_the_workflow_writes_and_fetches_nothing(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        corpus = f"http://127.0.0.1:{server.getsockname()[1]}/news.txt"
        shown = {}
        for flag in ("--dry-run", "--rulegraph", "--lint"):
            done = snakemake(tmp_path / "results", flag, corpus=corpus)
            shown[flag] = done.stdout + done.stderr
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert {path.name for path in tmp_path.iterdir()} <= {".snakemake"}
    assert "rule download:" in shown["--dry-run"] and "rule match:" in shown["--dry-run"]
    assert 'label = "patternize"' in shown["--rulegraph"]
    lints = set(re.findall(r"^ +\* (.*)", shown["--lint"], re.MULTILINE))
    assert lints == {"Specify a conda environment or container for each rule.:"}


def test_targets_until_directory_and_delete_all_output(first_run, tmp_path):
    results, flags = Path("results"), ("--directory", tmp_path / "here", "--no-hooks")

    def run(*more, **config):
        done = snakemake(results, *more, *flags, cwd=tmp_path, **config)
        assert done.returncode == 0, done.stderr
        return {path.name.split(".")[0] for path in tmp_path.glob("here/results/logs/*")}

    assert run("--until", "match") == {"sentences", "prepare", "match"}
    assert "report" not in run("results/costs.sqlite")
    assert outputs(tmp_path / "here/results") == outputs(first_run)
    # Snakemake's own records are not needed to tell that the table is of other rules.
    shutil.rmtree(tmp_path / "here/.snakemake")
    run("results/costs.sqlite", pattern_rules="coarse")
    assert read_table(tmp_path / "here/results/costs.sqlite").rules == load_rules("coarse").text
    run("--delete-all-output", pattern_rules="coarse")
    left = {path.name for path in tmp_path.glob("here/results/[!.]*")}
    assert left == {"logs", "previous", "work"}


def test_the_workflow_is_a_module_of_another(first_run, tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"""
rule mine:
    input: "mined/costs.csv"
    output: "top.txt"
    shell: "head -2 {{input}} > {{output}}"

module costs:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {{"corpus": {str(SAMPLE)!r}, "results": "mined", "annotate": False}}

use rule * from costs as costs_*
"""
    )
    command = [sys.executable, "-m", "snakemake", "--cores=2"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Nの" in (tmp_path / "top.txt").read_text("utf-8")
    assert outputs(tmp_path / "mined") == outputs(first_run)


def test_a_terminal_gets_a_bar_and_a_pipe_plain_lines(results):
    piped = snakemake(results, pattern_rules="coarse")
    assert not re.search(r"[\x00-\x09\x0b-\x1f]", piped.stdout + piped.stderr)
    assert len((piped.stdout + piped.stderr).splitlines()) < 60
    assert "Read 1 document" in piped.stdout and piped.stdout.endswith("results/report.html\n")

    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "costbuilder", "build", SAMPLE, "--out", results]
    command += ["--config", "annotate=false"]
    shown = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs), open(ours, "rb", 0) as terminal:
        os.close(theirs)
        with suppress(OSError):  # how a terminal's other end says that it has closed
            while chunk := terminal.read(4096):
                shown += chunk
    assert re.search(r"patternize +\d+%\|.*\d\d:\d\d left", shown.decode())
    assert shown.decode().endswith("report.html\r\n")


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

    counting = {"count", "bin", "export", "review", "report", "all"}
    assert planned_after_editing("cli/analyze.py", "mining/counts.py") == counting
    matching = {"prepare", "match", "agree", "patternize", "examples"}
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
    assert len(done.stderr.splitlines()) == 1
    assert "rule sentences" in (results / "logs" / "snakemake.log").read_text("utf-8")
    assert outputs(results) == former
