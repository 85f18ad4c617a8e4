"""Published values, by the number of vertices n."""

# OEIS A000568: tournaments up to isomorphism.
TOURNAMENTS = dict(enumerate([1, 1, 2, 4, 12, 56, 456, 6880, 191536, 9733056], start=1))

# OEIS A003141: the largest τ of a tournament.
LARGEST_TAU = dict(enumerate([0, 0, 1, 1, 3, 4, 7, 8, 12, 15, 20], start=1))

# OEIS A182079: the most edge-disjoint cycles in the complete graph, which is the largest ν of a tournament.
LARGEST_NU = dict(enumerate([0, 0, 1, 1, 3, 4, 7, 8, 12, 13, 18], start=1))
