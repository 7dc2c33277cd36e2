"""Corrected sentences that the parser follows."""
