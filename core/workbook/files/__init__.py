"""Each kind of file, read into plain sheets of cells."""
