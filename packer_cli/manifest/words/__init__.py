"""Text -> meaning: header words, value words, numbers and sizes. The words are in the TOML files."""
