"""An analysis in each output format, and as Python objects."""
