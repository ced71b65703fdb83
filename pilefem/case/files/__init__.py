"""A case as a file: reading it, the tables that it names, and its schema."""
