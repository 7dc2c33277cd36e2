"""The names that options take. Importing this loads nothing else."""

METHODS = ("viterbi", "forward", "backward", "corrected", "agreed")
SCORINGS = ("paper",)
FORMATS = ("text", "jsonl")
UNITS = ("long", "kyoto")
