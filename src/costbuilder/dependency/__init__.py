"""Heads of bunsetsu: a learned parser, and cases that correct it."""
