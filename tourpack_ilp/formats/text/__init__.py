"""From bytes to text: compression, encodings, numbers and names."""
