"""The local server, which the pages share."""
