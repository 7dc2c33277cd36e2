"""Splitting sentences into bunsetsu and words."""
