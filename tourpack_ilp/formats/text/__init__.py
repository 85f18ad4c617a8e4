"""From bytes to text and cells: compression, encodings, separators, workbooks, numbers and names."""
