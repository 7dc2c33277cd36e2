"""A neural parser whose labels of raw text teach the fast one. It needs the `teacher` extra."""
