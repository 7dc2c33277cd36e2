"""A store of trees, and the tools that search and correct it."""
