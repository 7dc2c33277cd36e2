"""Reads the files in which people keep their dictionaries."""
