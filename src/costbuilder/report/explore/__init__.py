"""The report, served, with the annotated corpus behind its counts."""
