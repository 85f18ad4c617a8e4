"""The engine's thresholds, each with its reason. They decide how fast a proof comes, and never whether it holds.

Work is counted in array cells read, so that a seed gives the same answer on every machine. A constant that a compiled
loop reads stays beside that loop, because numba's cache notices a change in the loop's own file alone.
"""

# Parts

SMALL = 13  # vertices: up to here the subset recurrence is the fastest way to a good ranking, and a graph stays whole
WARM_START_BELOW = 300  # vertices: a larger part has too few sweeps to cool in, so its first ranking only descends
CHECK_SECONDS = 8e-6  # kept back from the search for each cycle, to hand it over and check it

# The packing LP

MOST_LP_UPSETS = 20_000  # past this the LP outlasts a usual time limit, and the bound is the ranking's or the degrees'
MOST_LP_TRIANGLES = 200_000  # with more, the LP starts from the known cycles, and pricing adds what it needs
INTERIOR_FROM = 400  # columns: the interior point is then faster, and its central prices guide the search better
BRIEF_BELOW = 3_000  # columns: a smaller LP ends before anyone would miss Ctrl-C
MOST_PRICING_ROUNDS = 500  # a guard against pricing that rounding errors keep going
PRICE_SCALES = (2, 12, 120, 2520, 720_720)  # each has many divisors, and the first that serves gives the least proof

# Searching for a packing

MOST_CHEAP_WORK = 40_000_000  # for the first walk, which every part pays for: a fraction of a second
MOST_SEARCH_WORK = 400_000_000  # in one round: a few seconds
COSTLY_LP_FROM = 45  # vertices: from here a search under the plain prices comes first, since it often spares the LP
MOST_SEARCH_TRIANGLES = 3_000_000  # what memory allows that search to list
FIVE_CYCLES_UP_TO = 40  # vertices: a larger part has too many light 5-cycles to list, and samples 4-cycles alone
MOST_LONGER_CYCLES = 1_000_000  # listed to draw that sample from

# The split tree

FEW_COLUMNS = 800  # up to here a proof tree gets a core to itself; above, every third round
MOST_SPLIT_COLUMNS = 6_000  # past this, or four times as many with one cycle to go, its LPs are too slow for a tree
SPLIT_MARGIN = 2e-3  # how far under the goal an LP must be for its rounded prices to stay under it
SPLIT_SCALE = 55_440  # of an inner node's weights, which must be fine to close the children that it omits
SPLIT_TRIALS = 8  # arcs whose children are solved before one is chosen
OPEN_COST = 0.02  # of a child that stays open, on top of its height above the goal
MOST_PROOF_SIZE = 1_000_000  # in weights and a share of the arcs at each node: seconds for the checker

# Searching for τ

RECURRENCE_UP_TO = 22  # vertices: its time and memory double with each one more
CAPACITIES = (12, 2520, 720_720)  # of a fractional packing, chosen as the price scales are
QUICK_GAP, QUICK_COLUMNS, QUICK_NODES = 2, 700, 50  # where a MIP ends in about a second
MOST_GAP, MOST_COLUMNS = 15, 50_000  # past these a MIP is hopeless, and annealing has the time
