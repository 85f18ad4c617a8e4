"""Files of votes that have a format of their own."""
