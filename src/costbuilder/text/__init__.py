"""Text from bytes: decoding, sentence ends, addresses, and users' small tables."""
