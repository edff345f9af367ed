"""The replication archive: run notebooks, compare with print, draw exhibits, build the book."""
