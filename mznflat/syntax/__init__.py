"""Text to syntax trees: decoding, lexing, parsing, data readers, the library and includes."""
