"""The treebank's page."""
