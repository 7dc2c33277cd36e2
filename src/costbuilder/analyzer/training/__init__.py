"""Learning the weights that choose a split, from gold."""
