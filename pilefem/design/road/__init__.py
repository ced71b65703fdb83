"""The road bridge code, in its 2012 and 1996 editions."""
