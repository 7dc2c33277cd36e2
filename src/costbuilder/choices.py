"""The names that options take. Importing this loads nothing else."""

METHODS = ("viterbi", "forward", "backward", "corrected", "agreed")
SCORINGS = ("tuned", "paper")
FORMATS = ("text", "jsonl", "mecab", "cabocha", "knp", "conllu", "parquet")
EXPLAINED_FORMATS = FORMATS[:2]
CONVENTIONS = ("long", "kyoto")
