import json
from pathlib import Path
from typing import Any

from costbuilder.analyzer.settings import added_words
from costbuilder.atomic import write_text
from costbuilder.corpus.shard_names import part_of
from costbuilder.lexicon.store import load_details
from costbuilder.mining.corpus_tables import parsed_shards, write_text_tables
from costbuilder.mining.document_table import write_documents
from costbuilder.pipeline.job import job

snakemake: Any

with job(snakemake) as out:
    given, parts = snakemake.input, list(map(part_of, snakemake.params.shards))
    firsts = write_documents(list(map(Path, given.headers)), out.documents)
    first_of = dict(zip(dict.fromkeys(parts), firsts, strict=True))
    first_documents = [first_of[part] for part in parts]
    write_text(out.first_documents, json.dumps(first_documents))
    shards = parsed_shards(given.parses, first_documents)
    details = load_details(added_words(given.user_dict, given.new_words))
    write_text_tables(shards, details, out.sentences, out.words, out.vocabulary)
