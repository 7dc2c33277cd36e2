"""What was mined, for people to read: the report, the review queue and terminal listings."""
