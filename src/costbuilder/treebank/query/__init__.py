"""Searching a treebank."""
