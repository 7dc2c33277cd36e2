"""A treebank on disk: import, edits and export."""
