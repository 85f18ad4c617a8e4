"""What runs the two sides against each other, and other solvers against both."""
