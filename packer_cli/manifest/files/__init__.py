"""File -> sheets of cells. The format is told by content, never by the file's name."""
