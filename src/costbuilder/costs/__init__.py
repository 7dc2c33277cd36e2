"""The cost table: pattern rules, levels, and the files on disk."""
