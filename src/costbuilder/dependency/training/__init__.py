"""Learning the parser's weights from gold."""
