"""Counting the words and pairs of a parsed corpus."""
