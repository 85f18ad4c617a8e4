"""The thresholds that tune the search. They decide how fast a proof comes, and never whether it holds.

The order and the shares of the steps are in plan.py, and the checker's costs in shared/budget.py. A number that one
loop alone reads stands beside that loop.

Work is counted in array cells read, so that a seed gives the same answer on every machine. A core reads about a billion
in a second.
"""

TINY = 7  # vertices: up to here plain Python settles nearly every graph in a millisecond
SMALL = 13  # vertices: up to here the subset recurrence is the fastest way to a good ranking, and a graph stays whole
SMALL_ROUNDS, SMALL_SCALE = 12, 60  # of the LP in a census, and of its whole numbers

FIRST_TURN, LONGEST_TURN = 200_000, 200_000_000  # work of a step's turn, which grows with the work done so far
SHARED_FROM = 5_000_000  # work from which it pays to start the other core
WINDOW_SHARE = 0.25  # of its part's work, for each window. A window helps only where the upper bound is too high
QUICK_WORK = 1_500_000_000  # for τ in an audit, once ν is known: about a second
MOST_SIZE = 4_000_000  # of a certificate, in triangles: about 60 MB of JSON, and 1 GB while it is checked
PACKING_SHARE = 0.6  # of the time limit, at most, to write down and check a packing
LATE_SECONDS = 0.5  # by which checking may pass the time limit

# Annealing. Heat is in typical margins

DENSE_HEATS = (0.6, 2.0, 0.25, 1.0, 5.0)  # tried in turn: LOLIB's tables did best near 0.6, and large elections at 2
SPARSE_HEATS = (0.1, 0.2, 0.3)  # a vertex has few arcs there, so more heat only scatters it
FIRST_SWEEPS, FIRST_ANNEALING = 10, 20_000_000  # the first try has so many sweeps for each vertex, within this work
ANNEALING_GROWTH = 6  # a later try has this part of all the work before it
MOST_ANNEALING = 2_000_000_000  # for one try
DESCENT_SWEEPS = 4  # after a ranking is read off the LP

# Diving for a ranking

CUTTING_ROUNDS = 2  # of the LP between two steps
CUTTING_REGION = 0.15, 0.55  # the part of a ranking's upsets that a later dive chooses anew
SURE_PRICE = 0.8  # an arc that is dearer is given up at once
CUTTING_STRIDE = 0.3  # the part of the other prices that one step gives up
CUTTING_NOISE = 0.3  # by which a price may be overrated, so that dives differ
MOST_LOST_LOAD = 0.1  # an arc waits for the next step if this part of its cycles is cut by a dearer one

# One round of the LP

NEW_CYCLES = 40  # for each vertex. More make each sweep slower than they make the ascent faster
MOST_PER_UPSET = 12  # of those, through one upset
PRICING_NOISE = 1.0  # by which a cycle may be overrated, so that not all take the same arcs
LONG_CYCLES = 12.0  # a cycle longer than a triangle is taken to be this many times as stiff as its first two arcs
FULL_ROOM = 0.5  # of its capacity: the room that a full arc is taken to have, since other cycles can give way
MOST_PRICING_WORK = 200_000_000  # whatever the size, since a round does not look at the clock
PRICING_WORK, PRICING_SHARE = 20_000_000, 100  # pricing stops at this work, and so much for each arc and step in the LP
IDLE_SLACK = 0.1  # a column with no amount is dropped once it is this much too heavy
PULL = 0.7  # how far a price moves for an overload as large as a usual capacity
SPELL, PULL_GROWTH = 4, 0.33  # rounds of a hard or a gentle pull, and how the hard one grows with each round
SWEEPS = 12  # between two pricings, which cost about as much
ROUND_WORK = 40_000  # what Python spends around one round

# The packing LP

MOST_LP_ARCS = 6_000_000  # its vectors take about 150 bytes for each arc
MANY_CYCLES = 15_000  # where the degrees allow more, a climb ends nearer to their bound than the LP gets in a minute
ROUGH_GAIN, ROUGH_SHARE = 0.003, 0.4  # the LP is rough once three rounds gain this part, or after this part of the time
DEAR_LP = 400_000_000  # work from which an LP is slow, so that its rough solutions are put to use
STEPS_PER_ARC = 40  # of the checker under weights, to list an arc
MOST_LP_TRIANGLES = 200_000  # with more, the LP starts from the known cycles, and pricing adds what it needs
LP_SWEEPS = 25  # in a round, where the LP is wanted precisely and few new cycles turn up
MOST_LP_LOOKS = 40  # at the bound, ever further apart: some 500 rounds, where the shared elections need under 60
STALL_LOOKS = 5  # in which the gap must shrink by 30%. Where long cycles matter, as in a carousel, it does not
ROUGH_GAP = 0.02  # between the LP's two sides, once it is known which whole number lies below
FINE_GAP = 1e-3  # the same while that is open, as it stays where the LP is whole
PRICE_SCALES = (2, 12, 120, 2520, 720_720)  # each has many divisors, and the first that serves gives the least proof

# Decimation

COLDNESS = 42.0  # how much less likely a wasteful packing is. On elections, 20 packs two cycles fewer and 80 one fewer
TRIANGLE_SLACK = 0.7  # by which a triangle may be too heavy. Cycles of length 4 were ten times as many, and no help
MOST_NEAR_TRIANGLES = 400_000  # of those, the lightest so many are used
DECIMATION_REGION, WHOLE_EVERY = (0.1, 0.6), 4  # the part of the packing that is freed, and how often all of it is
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
SWAPS = 10  # after a try, for each cycle of the LP: so many offers to take the place of a packed one

# The split tree

MOST_SPLIT_COLUMNS = 40_000  # past this its LPs are too slow for a tree
SPLIT_MARGIN = 2e-3  # how far under the goal an LP must be for its rounded prices to stay under it
SPLIT_SCALE = 55_440  # of an inner node's weights, which must be fine to close the children that it omits
GATHER_GREED, GATHER_SWEEPS = 0.1, 200  # to see where to split: at 0.03 or 0.3 a banded n = 500 stayed open
TRIAL_ROUNDS = 3  # for the LP of a child that is only tried
SPLIT_TRIALS = 8  # arcs whose children are solved before one is chosen
OPEN_COST = 0.02  # of a child that stays open, on top of its height above the goal
STEPS_PER_WEIGHT = 200  # of the checker, which take as long as to read one weight

# Searching for τ

RECURRENCE_UP_TO = 22  # vertices: its time and memory double with each one more
PRICES_PER_CYCLE = 30  # of an open node, which take as much memory as one of those
ROOT_MEMORY, ROOT_PATIENCE = 4, 200  # the root's LP ends where so many rounds at the pace of its last few gain little
ROUNDING_EVERY = 4  # rounds of the root, a ranking is read off its prices
ANNEALING_SHARES = 0.6, 0.12  # for annealing, of a tree's work: where the tree is slow, and where it is not
SLOW_BELOW, SLOW_AFTER = 0.25, 1_000_000_000  # a tree is slow if it has closed less of its gap after so much work
LEAST_ANNEALING = 1_000_000  # work beside one batch of nodes
AFTER_A_GAIN = 3  # annealing goes on until it has had so many times the work that its last gain took
BATCH = 16  # nodes split at once: enough that neither core waits long for the other
NODE_CYCLES = 3  # as `NEW_CYCLES`, below the root
MOST_CANDIDATES = 2_000  # arcs of a node that are rated for a branch
BRANCH_TRIALS = 8  # of those, the ones tried; on a hard random n = 30 both 3 and 20 were slower
TRIAL_SWEEPS = 8  # 16 chose hardly better
PATIENCE = 5  # a node is split where this many rounds at its present pace would not close it
ROUNDS_OF_PATIENCE = 8  # times the patience: the most rounds for one node
LEAF_MARGIN = 0.01  # above the bound that is needed, so that coarse amounts still reach it
LEAF_SCALES = (1, 2, 6, 12, 24, 60, 240, 1_024, 16_384, 1 << 20)  # the last is that of a node's own bound

# Places

WANDERING_SHARE = 0.2  # of the time, at most, for the walk among best rankings
WANDERING_PATIENCE = 30  # rankings in a row that show nothing new, after which that walk ends
WANDERING_HEATS = (0.0, 0.0, 0.2, 0.0, 0.0, 0.4)  # with none it stays among the best, and with some it can jump
PLACE_SWEEPS = 20  # of one step of that walk, and before each LP. A full annealing there took ten times as long in all
FIRST_RATE = 0.5  # typical margins, charged for one place: it holds for most ends in a tournament
FIRST_END_WORK = 300_000_000  # for one end in the first round, which settles nearly all ends of a sparse league
END_WORK_GROWTH = 4  # from round to round. Each starts afresh, so this wastes a third at most

# Cuts

HEAD_START = 30_000_000  # work for the plain tree before cuts are tried, which is enough for most small parts
COMPLETED_CELLS = 8  # for each arc: a part that is at least this dense has cuts on its missing pairs too
CUT_ROOT_PATIENCE = 120  # the root's cuts end where so many rounds at their pace would not close it
LEAST_CUT_GAIN = 0.4  # of what the root lacks, or of one margin: cuts that gain less are dropped
CUT_PATIENCE = 8  # as `PATIENCE`, for a node with cuts
NEW_CUTS = 5  # for each vertex, in one search
MOST_CUT_EDGES = 1_000_000  # in the graph of that search
LEAST_DOUBT = 0.08  # a pair whose price is nearer to 0 or 1 is rounded, and no node of that graph
HEAVIEST_EDGE, HEAVIEST_WALK = 0.4, 0.97  # heavier edges are seldom on a walk that is light enough
HEAVIEST_LONG_EDGE = 0.8  # the same for an edge from a long sequence, of which there are far fewer
CUT_SEARCH_WORK = 10_000  # edges read from one source
CUT_WORK = 200  # for each edge, in one search
MOST_CUTS_PER_PAIR = 1  # a pair that is on more walks is no source, so that cuts spread
LEAST_VIOLATION = 0.02  # of a cut that is kept
