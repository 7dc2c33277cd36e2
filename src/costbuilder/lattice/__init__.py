"""Every candidate bunsetsu of a batch of sentences, packed as words and links."""
