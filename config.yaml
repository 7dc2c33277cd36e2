# The workflow's settings. docs/workflow.md describes them, and docs/glossary.md the terms.
# To change one for a single run: snakemake --cores 8 --config corpus=PATH units=kyoto

# The text to mine: a file, folder, glob, archive or URL, or a list of them. See docs/corpora.md.
corpus: sample/news.txt

# How a bunsetsu becomes a pattern: paper (12 word classes), coarse (5), or a YAML file of your own.
pattern_rules: paper

# The bunsetsu convention. long keeps 彼によって as one bunsetsu; kyoto cuts it into 彼に and よって.
units: long

# The folder to write to.
results: results

# The share of all counted bunsetsu that a pattern needs for each of the costs 10, 20, ... 80.
# A rarer pattern costs 200, and one that was never seen costs 500.
thresholds: [0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.00005, 0.000005]

# Count a sentence once, however often it comes: bylines, notices, reprints.
drop_repeats: false

# auto detects each file's encoding. Or name one for all: utf-8, cp932, euc-jp, ...
encoding: auto

# The column of a JSON Lines, CSV, TSV or Parquet file that holds the text, or a list of them.
# Left empty, it is guessed.
text_column:

# The column that holds each document's date. Left empty, it is guessed.
date_column:

# Text whose lines were broken at a fixed width. auto joins the lines of files that look like that,
# join does so in every plain text file, and keep never does.
wrapped_lines: auto

# A CSV file of words that the dictionary lacks, as for `costbuilder analyze --user-dict`.
user_dict:

# Parse every sentence too, and write the tables in results/corpus. See docs/annotated-corpus.md.
annotate: true

# A model that `costbuilder train` wrote, and a file of cases, to parse with. Left empty, the
# shipped model is used alone.
model:
cases:

# A file of your right splits for the disagreements in results/review.tsv. See docs/review.md.
corrections:

# Annotated files on which the report scores the table: KNP, CaboCha, CoNLL-U or JSON Lines.
gold:

# The corpus is cut into shards, which are mined in parallel. This is the number of characters in
# one, or auto. It never changes the table.
shard_size: auto
