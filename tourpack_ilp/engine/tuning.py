"""The engine's thresholds, each with its reason. They decide how fast a proof comes, and never whether it holds.

Work is counted in array cells read, so that a seed gives the same answer on every machine.
"""

# Parts

TINY = 7  # vertices: up to here plain Python settles nearly every graph in a millisecond
SMALL = 13  # vertices: up to here the subset recurrence is the fastest way to a good ranking, and a graph stays whole
SMALL_ROUNDS, SMALL_SCALE = 12, 60  # of the LP in a census, and of its whole numbers
WARM_START_BELOW = 300  # vertices: a larger part has too few sweeps to cool in, so its first ranking only descends
CHECK_SECONDS = 8e-6  # kept back from the search for each cycle, to hand it over and check it
WEIGHT_SECONDS = 5e-6  # the same for each weight of a weighted instance
LATE_SECONDS = 0.5  # by which checking may pass the time limit

# The packing LP

MOST_LP_UPSETS = 20_000  # past this the LP outlasts a usual time limit, and the bound is the ranking's or the degrees'
MOST_LP_TRIANGLES = 200_000  # with more, the LP starts from the known cycles, and pricing adds what it needs
SWEEPS = 12  # between two pricings, which cost about as much
LP_SWEEPS = 25  # the same where the LP is wanted precisely, and few new cycles turn up
ROUND_WORK = 5_000  # what Python spends around one round
MOST_LP_LOOKS = 40  # at the bound, ever further apart: some 500 rounds, where the shared elections need under 60
STALL_LOOKS = 5  # in which the gap must shrink by 30%. Where long cycles matter, as in a carousel, it does not
ROUGH_GAP = 0.02  # between the LP's two sides, once it is known which whole number lies below
FINE_GAP = 1e-3  # the same while that is open, as it stays where the LP is whole
PRICE_SCALES = (2, 12, 120, 2520, 720_720)  # each has many divisors, and the first that serves gives the least proof

# Searching for a packing

MOST_CHEAP_WORK = 40_000_000  # for the first walk, which every part pays for: a fraction of a second
FIRST_WORK = 1_000  # for each cycle of the LP in the first round: a few tries at decimation, which close most parts
MOST_ROUND_WORK = 100_000_000  # beside a dive: under a second, since a core that has won waits for the other
MOST_SEARCH_WORK = 400_000_000  # in a round without one: a few seconds
COSTLY_LP_FROM = 45  # vertices: from here a local search under the plain prices comes first: it often spares the LP
MOST_SEARCH_TRIANGLES = 3_000_000  # what memory allows that search to list
SEARCH_SETUP_SECONDS = 1e-6  # for each cycle, before a search first looks at the clock
PENALTY_GROWTH = 0.2  # in that search, for each step that finds no gain
PENALTY_MEMORY = 1_000  # steps between two fadings of the penalties

# Decimation

COLDNESS = 30.0  # at 8 the packings fall short; 60 does no better
DECIMATION_STRIDE = 0.02  # of the cycles still to pack, in one step; 0.06 takes half as long and ends a cycle shorter
PASSES = 4  # over the claims, between two steps
CLAIM_PACE = 0.7  # how far a claim moves to its new value, so that claims do not swing
BELIEF_NOISE = 0.3  # by which a belief may be overrated, so that tries differ

# Diving

# Each dive draws one style: its greed, the LP's rounds between two steps, and the part of the rest that a step packs.
# The first is the quickest, and a greed of 0.25 loses cycles. The last did best where the LP has nothing to spare.
DIVE_STYLES = ((0.1, 3, 0.05), (0.05, 6, 0.1), (0.05, 10, 0.15), (0.02, 10, 0.15), (0.01, 10, 0.15))
DIVE_NOISE = 0.5  # by which a share may be overrated, so that dives differ
DIVE_REGION = 0.1, 0.45  # the part of the packing that is freed; scattered at random, it gained little
DIVE_ALONG = 0.5  # how often that region is a stretch of the ranking
DIVE_HOPS = 4  # otherwise, how far it is traced through the LP's cycles

# The split tree

FEW_COLUMNS = 800  # up to here a proof tree gets every second round of a core; above, every fourth until the gap is 1
MOST_SPLIT_COLUMNS = 40_000  # past this its LPs are too slow for a tree
SPLIT_MARGIN = 2e-3  # how far under the goal an LP must be for its rounded prices to stay under it
SPLIT_SCALE = 55_440  # of an inner node's weights, which must be fine to close the children that it omits
GATHER_GREED, GATHER_SWEEPS = 0.1, 200  # to see where to split: at 0.03 or 0.3 a banded n = 500 stayed open
TRIAL_ROUNDS = 3  # for the LP of a child that is only tried
SPLIT_TRIALS = 8  # arcs whose children are solved before one is chosen
OPEN_COST = 0.02  # of a child that stays open, on top of its height above the goal
MOST_PROOF_SIZE = 1_000_000  # in weights and a share of the arcs at each node: seconds for the checker

# Searching for τ

MOST_ANNEALING_WORK = 40_000_000  # for one better ranking: a fraction of a second
ANNEALED_MARGIN = 2  # on average, as in games won: the annealing has one scale of heat, made for margins of 1
RECURRENCE_UP_TO = 22  # vertices: its time and memory double with each one more
MOST_TREE_VERTICES = 3_000  # each node copies an n × n matrix
MOST_TREE_UPSETS = 200_000  # times the largest weight: past this the root's cycles alone would fill a certificate
MOST_TREE_SIZE = 4_000_000  # cycles in one certificate: about 60 MB of JSON, and 1 GB while it is checked
LEAF_CYCLE_SECONDS = 4e-6  # kept back from the search for each of those, to write it down and check it
DEAR_LEAVES = 200  # vertices: here that takes twice as long, since fewer cycles share each pair
QUICK_TREE_WORK = 400_000_000  # in an audit: about a second
BATCH = 16  # nodes split at once: enough that neither core waits long for the other
MOST_CANDIDATES = 2_000  # arcs of a node that are rated for a branch
BRANCH_TRIALS = 8  # of those, the ones tried; on a hard random n = 30 both 3 and 20 were slower
TRIAL_SWEEPS = 8  # 16 chose hardly better
PATIENCE = 5  # a node is split where this many rounds at its present pace would not close it
ROOT_PATIENCE = 200  # the root's LP is worth more: every node starts from it, and it often is the whole proof
ROUNDS_OF_PATIENCE = 8  # times the patience: the most rounds for one node
LEAF_MARGIN = 0.01  # above the bound that is needed, so that coarse amounts still reach it
LEAF_SCALES = (1, 2, 6, 12, 24, 60, 240, 1_024, 16_384, 1 << 20)  # the last is that of a node's own bound
