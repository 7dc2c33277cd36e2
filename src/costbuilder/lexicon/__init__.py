"""The dictionary, the function words and how they join, compiled to arrays."""
