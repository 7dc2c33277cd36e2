"""A run deletes or replaces only what it can show that it wrote."""

import random
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest
from stages import SAMPLE, mine, sheet

from costbuilder.atomic import draft_of, owner_of
from costbuilder.costs.table import read_table
from costbuilder.errors import InputError

pytestmark = pytest.mark.slow

RELEASED = Path(__file__).parents[1] / "released" / "39abcba"
LIKE_OURS = [
    "work/articles/2024010512300001.txt",
    "work/match/0123456789abcdef.parquet",
    "work/match/0123456789abcdef/0123456789abcdef-1of1.parquet",
    "work/plan.json",
    "work/lock",
    "logs/app.2024010512300000.log",
    "logs/match.0123456789abcdef-1of1.log",
    ".NAME.draft",
    ".costs.csv.0123456789abcdef.draft",
    ".notes.0123456789abcdef01234567.written",
    "previous/notes.txt",
    "downloads/mine/news.txt",
]


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    results = tmp_path_factory.mktemp("first") / "results"
    mine(SAMPLE, results, pattern_rules="coarse")
    mine(SAMPLE, results)
    return results


@pytest.fixture
def results(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "results")


def put(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"私のメモ {name}", "utf-8")


def intact(folder, names):
    return all((folder / name).read_text("utf-8") == f"私のメモ {name}" for name in names)


def test_names_like_ours_are_left_alone_and_stop_nothing(tmp_path):
    put(tmp_path, LIKE_OURS)
    for rules in ("paper", "coarse"):
        assert "report" in dict(mine(tmp_path / "work/articles", tmp_path, pattern_rules=rules))
    assert intact(tmp_path, LIKE_OURS)


@pytest.mark.parametrize("seed", range(8))
def test_no_file_is_lost_whatever_its_name(seed, first_run, tmp_path):
    chance, results = random.Random(seed), tmp_path / "results"
    files = (path for path in first_run.rglob("*") if path.is_file())
    ours = sorted(str(path.relative_to(first_run)) for path in files)
    ours = [name for name in ours if not name.startswith(".snakemake")]
    if seed % 2:
        shutil.copytree(first_run, results)
    (tmp_path / "cut.gz").write_bytes(b"\x1f\x8b")
    mine_too = chance.sample(LIKE_OURS, 4)
    put(results, mine_too)
    for corpus, rules in ((SAMPLE, "paper"), (SAMPLE, "coarse"), (tmp_path / "cut.gz", "paper")):
        put(results, in_the_way := chance.sample(ours, 2))
        with suppress(InputError):
            mine([SAMPLE, corpus], results, pattern_rules=rules)
        assert intact(results, mine_too + in_the_way)
        for name in in_the_way:
            (results / name).unlink()


@pytest.mark.parametrize(
    "name",
    ["report.html", "summary.json", "costs.csv", "costs.sqlite", "review.tsv", "logs/bin.log"],
)
def test_a_users_file_of_our_name_is_refused_before_any_work(name, tmp_path):
    put(tmp_path, [name])
    with pytest.raises(InputError, match=f"{name}: this file was not written by costbuilder"):
        mine(SAMPLE, tmp_path)
    assert intact(tmp_path, [name])
    assert not list(tmp_path.glob("work/*/"))


def test_an_edited_sheet_is_refused(results):
    path = results / "costs.csv"
    path.write_bytes(edited := path.read_bytes().replace("【".encode(), "〔".encode(), 1))
    with pytest.raises(InputError, match=r"costs.csv: this file has been edited"):
        mine(SAMPLE, results, pattern_rules="coarse")
    assert path.read_bytes() == edited


def test_typing_in_the_queue_is_kept_and_can_be_applied(results, capsys):
    path = results / "review.tsv"
    header, first, *rest = path.read_text("utf-8-sig").splitlines()
    cells = first.split("\t")
    cells[header.split("\t").index("right_split")] = sheet(path)[0]["backward"]
    path.write_bytes(typed := "\r\n".join([header, "\t".join(cells), *rest]).encode("utf-16"))
    mine(SAMPLE, results, pattern_rules="coarse")
    assert f"--config corrections={path}" in capsys.readouterr().out
    assert len(sheet(results / "review.new.tsv")) == len(rest) + 1
    mine(SAMPLE, results, corrections=path)
    assert len(sheet(results / "review.new.tsv")) == len(rest)
    assert path.read_bytes() == typed


def test_every_edited_table_is_kept(results):
    edits = []
    for number, rules in enumerate(("coarse", "paper")):
        with closing(sqlite3.connect(results / "costs.sqlite")) as database, database:
            database.execute(f"CREATE TABLE notes_{number} (note)")
        edits.append((results / "costs.sqlite").read_bytes())
        mine(SAMPLE, results, pattern_rules=rules)
        assert (results / "previous/costs.sqlite").read_bytes() == edits[-1]
    mine(SAMPLE, results, pattern_rules="coarse")
    assert set(edits) < {path.read_bytes() for path in results.glob("previous/*.sqlite")}


def test_a_released_folder_is_rebuilt_in_place(tmp_path):
    results = shutil.copytree(RELEASED / "results", tmp_path / "results")
    former = read_table(results / "costs.sqlite")
    mine(SAMPLE, results)
    assert read_table(results / "previous/costs.sqlite") == former
    assert read_table(results / "costs.sqlite") != former
    assert {path.name for path in results.glob("previous/c*")} == {"costs.sqlite", "costs.parquet"}
    assert not (results / "review.new.tsv").exists()


def test_only_a_signed_name_is_a_draft(tmp_path):
    draft = draft_of(tmp_path / "表.csv")
    assert owner_of(draft, "draft") == tmp_path / "表.csv"
    assert owner_of(draft.with_name(draft.name.replace("表", "裏")), "draft") is None
