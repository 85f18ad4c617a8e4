"""What a run leaves for others to read: the HTML page and JUnit XML."""
