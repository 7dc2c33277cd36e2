"""`costbuilder query` on what the workflow wrote, against pandas and against `parse`."""

import io
import json
import shlex
import tarfile

import pandas as pd
import pytest
from reference_counts import QUERIES, assert_same_counts, read_bunsetsu
from stages import SAMPLE, mine, shipped_rules

from costbuilder.cli import main

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def news(data, tmp_path_factory):
    """A twentieth of the news corpus: dated articles of every site, and undated Wikinews."""
    folder = tmp_path_factory.mktemp("news")
    with tarfile.open(data / "news" / "livedoor.tar.gz") as archive:
        for number, member in enumerate(archive):
            if number % 20 == 0 and member.isfile():
                (path := folder / "in" / member.name).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(member).read())
    lines = (data / "news" / "wikinews.txt").read_bytes().splitlines(keepends=True)
    (folder / "in" / "wikinews.txt").write_bytes(b"".join(lines[::20]))
    mine(folder / "in", folder / "results", annotate=True)
    return folder / "results", read_bunsetsu(folder / "results")


@pytest.mark.parametrize("options", QUERIES, ids=range(len(QUERIES)))
def test_counts_equal_those_of_pandas(news, capsys, options):
    results, bunsetsu = news
    assert main(["query", str(results), *shlex.split(options), "--format", "csv"]) == 0
    assert_same_counts(capsys.readouterr().out, QUERIES[options](bunsetsu))


def test_a_sorted_concordance_equals_that_of_pandas(news, capsys):
    results, bunsetsu = news
    main(["query", str(results), "--pattern", "Vている", "--sort", "right", "--format", "csv"])
    ours = pd.read_csv(io.StringIO(capsys.readouterr().out))
    hits = bunsetsu[bunsetsu.pattern == "Vている"]
    texts = pd.read_parquet(results / "corpus" / "sentences.parquet").text.tolist()
    rows = sorted((texts[h.sentence][h.end :], h.sentence, h.position) for h in hits.itertuples())
    assert len(rows) > 100
    assert list(zip(ours.sentence, ours.position, strict=True)) == [row[1:] for row in rows]


def test_jsonl_is_what_parse_writes_and_a_treebank_takes_it(tmp_path, capsys):
    results = tmp_path / "results"
    mine(SAMPLE, results, annotate=True, pattern_rules=shipped_rules(tmp_path))
    capsys.readouterr()
    main(["parse", str(SAMPLE), "--format", "jsonl"])
    parsed = list(map(json.loads, capsys.readouterr().out.splitlines()))
    main(["query", str(results), "--pattern", "Nを", "--format", "jsonl"])
    (tmp_path / "hits.jsonl").write_text(written := capsys.readouterr().out, "utf-8")

    def without_costs(sentence):  # which are those of the run's own table
        bunsetsu = [one | {"cost": 0} for one in sentence["bunsetsu"]]
        return sentence | {"bunsetsu": bunsetsu, "file": str(SAMPLE)}

    rows = list(map(json.loads, written.splitlines()))
    assert len(rows) > 100 and {row["file"] for row in rows} == {str(SAMPLE)}
    assert list(map(without_costs, rows)) == [
        without_costs(sentence) | {"hit": index}
        for sentence in parsed
        for index, one in enumerate(sentence["bunsetsu"])
        if one["pattern"] == "Nを"
    ]
    assert main(["treebank", "import", f"{tmp_path}/bank.db", f"{tmp_path}/hits.jsonl"]) == 0
    assert capsys.readouterr().out.startswith(f"imported {len(rows)} sentences")
