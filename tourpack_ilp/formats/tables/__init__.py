"""What comes as rows of cells: results tables, matrices and edge lists."""
