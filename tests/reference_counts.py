"""The counts of some queries to the news corpus, worked out with pandas from the definitions."""

import io

import numpy as np
import pandas as pd


def read_bunsetsu(results):
    """Each bunsetsu with its document's fields, and with its head's word found by position."""
    columns = ["document", "sentence", "position", "end", "pattern", "word", "head"]
    rows = pd.read_parquet(results / "corpus" / "bunsetsu.parquet", columns=columns)
    heads = np.arange(len(rows)) - rows.position + rows["head"]
    rows["head"] = np.where(rows["head"] < 0, "", rows.word.to_numpy()[heads.clip(0)])
    documents = pd.read_parquet(results / "corpus" / "documents.parquet")
    documents["month"] = [str(day)[:7] if pd.notna(day) else "" for day in documents.date]
    documents["year"] = documents.month.str[:4]
    return rows.merge(documents[["document", "folder", "month", "year"]], on="document")


def rates(rows, by, **equal):
    counts = _hits(rows, equal)[by].value_counts()
    sizes = len(rows) if by in ("pattern", "word", "head") else rows[by].value_counts()
    if by in ("month", "year"):
        counts = counts.reindex(sizes.index, fill_value=0)
    return pd.DataFrame({"frequency": counts, "per_million": 1e6 * counts / sizes}).dropna()


def keyness(ours, theirs, by, **equal):
    both = [
        _hits(side, equal)[by].value_counts().rename(n) for n, side in enumerate((ours, theirs))
    ]
    table = pd.concat(both, axis=1).fillna(0)
    a, b, c, d = table[0], table[1], len(ours), len(theirs)
    rate = (a + b) / (c + d)
    terms = [n * np.log(n.replace(0, 1) / (size * rate)) for n, size in ((a, c), (b, d))]
    return pd.DataFrame(
        {
            "frequency": a,
            "per_million": 1e6 * a / c,
            "against_frequency": b,
            "log_ratio": np.log2(a.replace(0, 0.5) / c) - np.log2(b.replace(0, 0.5) / d),
            "log_likelihood": 2 * sum(terms),
        }
    )


def collocates(rows, by, partner, word, **equal):
    table = rates(rows, by, **equal, **{partner: word})
    alone = _hits(rows, equal)[by].value_counts().drop("", errors="ignore")
    return table.assign(
        log_dice=14 + np.log2(2 * table.frequency / (table.frequency.sum() + alone))
    )


def _hits(rows, equal):
    for column, value in equal.items():
        rows = rows[rows[column] == value]
    return rows


QUERIES = {
    "--by pattern": lambda b: rates(b, "pattern"),
    "--pattern Vている --by word": lambda b: rates(b, "word", pattern="Vている"),
    "--word 発表する --by pattern": lambda b: rates(b, "pattern", word="発表する"),
    "--pattern Nを --by folder": lambda b: rates(b, "folder", pattern="Nを"),
    "--pattern Vました --by month": lambda b: rates(b, "month", pattern="Vました"),
    "--pattern Vた --by year --where folder!=peachy": lambda b: rates(
        b[b.folder != "peachy"], "year", pattern="Vた"
    ),
    "--pattern Nは --by head --where date=2011/4..2012年3月": lambda b: rates(
        b[b.month.between("2011-04", "2012-03")], "head", pattern="Nは"
    ),
    "--pattern Nを --head 決める --by word": lambda b: collocates(
        b, "word", "head", "決める", pattern="Nを"
    ),
    "--word 映画 --by head --where year=2012": lambda b: collocates(
        b[b.year == "2012"], "head", "word", "映画"
    ),
    "--by pattern --where folder=sports-watch --against rest": lambda b: keyness(
        b[b.folder == "sports-watch"], b[b.folder != "sports-watch"], "pattern"
    ),
    "--pattern Nを --by word --where folder=peachy --against folder=smax": lambda b: keyness(
        b[b.folder == "peachy"], b[b.folder == "smax"], "word", pattern="Nを"
    ),
}


def assert_same_counts(sheet, expected):
    """Check the CSV that `query` wrote."""
    ours = pd.read_csv(
        io.StringIO(sheet), dtype={"value": str}, keep_default_na=False, na_values=[""]
    )
    ours = ours.set_index(ours.pop("value").fillna(""))
    # Undo the apostrophe that keeps Excel from running a value.
    ours.index = [one if one in expected.index else one.removeprefix("'") for one in ours.index]
    assert len(expected) > 2
    pd.testing.assert_frame_equal(
        ours.loc[expected.index],
        expected,
        check_dtype=False,
        check_names=False,
        check_index_type=False,
        rtol=1e-9,
        atol=1e-8,
    )
    assert len(ours) == len(expected)
