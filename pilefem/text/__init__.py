"""Plain text: decoding a file, spelling a key or value, finding a key's line in TOML, and lining up columns."""
