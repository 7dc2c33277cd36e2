"""What the workflow's stages compute from a corpus."""
