"""Where the three matches disagree, and the right splits that a user gives."""
