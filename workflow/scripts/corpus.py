import json
import shutil
from functools import partial
from pathlib import Path
from typing import Any

from costbuilder.analyzer.settings import added_words
from costbuilder.atomic import atomic_path, write_text
from costbuilder.costs.patterns import patterns_of
from costbuilder.costs.pieces import compile_pieces
from costbuilder.costs.rules import parse_rules
from costbuilder.costs.table import read_table
from costbuilder.lexicon.store import load_details
from costbuilder.mining.corpus_tables import parsed_shards, write_bunsetsu
from costbuilder.pipeline.export import begin_publishing
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given = snakemake.input
    table, details = (
        read_table(given.table),
        load_details(added_words(given.user_dict, given.new_words)),
    )
    pieces = compile_pieces(parse_rules(table.rules, given.table, checked=True), details)
    patterns = partial(patterns_of, pieces, details.entries["role"])
    shards = parsed_shards(given.parses, json.loads(Path(given.first_documents).read_bytes()))
    found = write_bunsetsu(shards, patterns, table, out.bunsetsu)
    copies = {
        name: getattr(out, name) for name in ("documents", "sentences", "words", "vocabulary")
    }
    for name, draft in copies.items():
        with atomic_path(draft) as copy:
            shutil.copyfile(given[name], copy)
    write_text(out.found, json.dumps(found, ensure_ascii=False))
    begin_publishing(out.done, out.bunsetsu, *copies.values())
