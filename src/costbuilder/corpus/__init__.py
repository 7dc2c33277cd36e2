"""A corpus's files, read into documents and shards of sentences."""
