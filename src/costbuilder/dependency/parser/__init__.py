"""Choosing each bunsetsu's head."""
