"""The three longest matches, and their agreement."""
