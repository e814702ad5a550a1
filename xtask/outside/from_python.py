"""Uses the installed package, in an environment that has nothing else."""

import bitsweep

assert bitsweep.closest_pair([[0, 0], [10, 10], [13, 14]]) == (1, 2, 5.0)
assert bitsweep.clusters([[0, 0], [0, 1], [5, 5]], within=1, min_points=2).tolist() == [0, 0, -1]
assert bitsweep.union_area([[0, 0, 4, 4], [2, 2, 6, 6]]) == 28
print("bitsweep", bitsweep.__version__, "answers from", bitsweep.__file__)
