"""An annotated corpus written out in full, so that every count can be made by eye."""

from datetime import date

import pyarrow as pa

from costbuilder.corpus.tables import table_writer

ODD = "=1+1\"',<img src=x onerror=alert(1)>"
ODD_FIELD = 'a"; DROP $p0'
# A document is its file, its date and its sentences. A bunsetsu is text|pattern|word|head.
DOCUMENTS = [
    ("/n/sports/a.txt", date(2020, 1, 5), [
        "彼が|Nが|彼|2\tゴールを|Nを|ゴール|2\t決めた。|Vた|決める|-1",
        "ゴールを|Nを|ゴール|1\t決めた|Vた|決める|-1",
        "優勝を|Nを|優勝|1\t決めつつある。|Vつつある|決める|-1",
    ]),
    ("/n/sports/b.txt", date(2020, 3, 31), ["ゴールを|Nを|ゴール|1\t守った。|Vた|守る|-1"]),
    ("/n/money/c.txt", date(2021, 2, 1), [
        "景気が|Nが|景気|1\t回復した。|Vた|回復する|-1",
        "方針を|Nを|方針|1\t決めた。|Vた|決める|-1",
        "ﾃﾞｰﾀの|Nの|データ|1\t回復が|Nが|回復|2\t進みつつある。|Vつつある|進む|-1",
    ]),
    ("/n/misc/d.txt", None, [f"{ODD}|N|{ODD}|1\t𠮷\x1b[2Jが|Nが|*|2\t更新した|Vた|更新する|-1"]),
]  # fmt: skip


def write_small_corpus(results, documents=DOCUMENTS):
    """Write the five tables under `results`: 19 bunsetsu, of which the sports have 9."""
    tables = {name: [] for name in ("documents", "sentences", "bunsetsu", "words")}
    for document, (file, day, sentences) in enumerate(documents):
        source = {"file": file, "folder": file.split("/")[-2], "line": 1, "date": day}
        fields = {"left": "L", ODD_FIELD: None if day else ODD}
        tables["documents"].append({"document": document, **source, **fields})
        for line, written in enumerate(sentences, 1):
            sentence, text = len(tables["sentences"]), ""
            parts = [part.split("|") for part in written.split("\t")]
            for position, (own, pattern, word, head) in enumerate(parts):
                span = {"position": position, "start": len(text), "end": len(text := text + own)}
                tables["words"].append({"sentence": sentence, **span, "morpheme": 0})
                tables["bunsetsu"].append(
                    {"document": document, "sentence": sentence, **span, "text": own}
                    | {
                        "pattern": pattern,
                        "word": word,
                        "pos": "動詞" if "V" in pattern else "名詞",
                    }
                    | {"head": int(head), "cost": 10}
                    | {"head_word": None if head == "-1" else parts[int(head)][2]}
                )
            place = {"line": line, "offset": 0}
            tables["sentences"].append(
                {"document": document, "sentence": sentence, "text": text, **place}
            )
    tags = dict.fromkeys(("pos", "subpos", "inflection_type", "inflection_form"), "*")
    tables["vocabulary"] = [{"morpheme": 0, "lemma": "", "reading": "", **tags, "unknown": False}]
    (results / "corpus").mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        table = pa.Table.from_pylist(rows)
        columns = {key: table[key].combine_chunks() for key in table.column_names}
        if "date" in columns:
            columns["date"] = columns["date"].cast(pa.date32())
        with table_writer(results / "corpus" / f"{name}.parquet", 4) as write:
            write(columns)
    return results
