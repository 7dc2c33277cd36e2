"""Scoring an analysis against gold."""
