# Any key can be set for one run instead: snakemake --cores 8 --config corpus=PATH units=kyoto

# A text file, a folder or a tar archive, or a list of them.
corpus: sample/news.txt

# How a bunsetsu becomes a pattern: the name of bundled rules, or a YAML file of your own.
pattern_rules: paper

# long keeps 彼によって as one bunsetsu; kyoto cuts it into 彼に and よって.
units: long

results: results

# The least share of all bunsetsu that earns each of the costs 10, 20, ... 80.
# A rarer pattern costs 200, and one that was never seen 500.
thresholds: [0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.00005, 0.000005]

# Characters in a shard. Shards run in parallel; their size never changes the table.
shard_size: 3000000
