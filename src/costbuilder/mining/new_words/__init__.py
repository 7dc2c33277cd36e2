"""Finding the words that a corpus uses and the dictionary lacks."""
