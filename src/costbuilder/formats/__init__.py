"""File formats of analyzed sentences. Readers take lines and the name of their file."""
