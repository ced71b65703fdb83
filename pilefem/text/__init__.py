"""What an error needs of text: decoding a file, spelling a key or value, and finding a key's line in TOML."""
