"""What `analyze` and `parse` read: prose as it stands, and any corpus as `build` reads it."""
