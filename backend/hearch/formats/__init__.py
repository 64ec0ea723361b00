"""Files as people save them: lists of sites, and posts in JSON. Bytes in, entries out."""
