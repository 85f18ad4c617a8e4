"""Published values, by the number of vertices n."""

# OEIS A000568: tournaments up to isomorphism.
TOURNAMENTS = dict(enumerate([1, 1, 2, 4, 12, 56, 456, 6880, 191536, 9733056], start=1))

# OEIS A003141: the largest τ of a tournament.
LARGEST_TAU = dict(enumerate([0, 0, 1, 1, 3, 4, 7, 8, 12, 15, 20], start=1))

# OEIS A182079: the most edge-disjoint cycles in the complete graph, which is the largest ν of a tournament.
LARGEST_NU = dict(enumerate([0, 0, 1, 1, 3, 4, 7, 8, 12, 13, 18], start=1))

# OEIS A001174: oriented graphs up to isomorphism. A 2-cycle for each missing pair makes them the semicomplete ones.
SEMICOMPLETE = dict(enumerate([1, 2, 7, 42, 582, 21480, 2142288], start=1))


def largest_nu3(n: int) -> int:
    """The size of a largest partial Steiner triple system, which is the largest ν₃ of a tournament."""
    return n * ((n - 1) // 2) // 3 - (n % 6 == 5)
