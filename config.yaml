# Any key can be set for one run instead: snakemake --cores 8 --config corpus=PATH units=kyoto

# A file, a folder, a glob, an archive or a URL, or a list of them. See docs/corpora.md.
corpus: sample/news.txt

# How a bunsetsu becomes a pattern: paper, coarse, or a YAML file of your own.
pattern_rules: paper

# long keeps 彼によって as one bunsetsu; kyoto cuts it into 彼に and よって.
units: long

results: results

# The least share of all bunsetsu that earns each of the costs 10, 20, ... 80.
# A rarer pattern costs 200, and one that was never seen 500.
thresholds: [0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.00005, 0.000005]

# Count a sentence once, however often it comes: bylines, notices, reprints.
drop_repeats: false

# auto detects each file's encoding. Or name one for all: utf-8, cp932, euc-jp, ...
encoding: auto

# The column of a JSON Lines, CSV, TSV or Parquet file that holds the text, or a list of them.
# Left empty, it is guessed.
text_column:

# Lines broken at a fixed width: auto joins them where it finds them; join and keep insist.
wrapped_lines: auto

# A CSV file of words that the dictionary lacks, as for `costbuilder analyze --user-dict`.
user_dict:

# A file of right splits, for stretches that results/review.tsv lists. See docs/review.md.
corrections:

# Annotated files on which the report scores the table: KNP, CaboCha, CoNLL-U or JSON Lines.
gold:

# Characters in a shard, or auto. Shards run in parallel; their size never changes the table.
shard_size: auto
