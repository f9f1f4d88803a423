"""The oracle: every tuple of a small problem, in the contract's order, and problems to try."""

from hypothesis import settings
from hypothesis import strategies as st

seeded = settings(max_examples=100, derandomize=True, deadline=None, database=None)


def all_tuples(arrays, largest=False, product=False):
    """Lists of the values and of the rows of positions, best first."""
    tuples = ordered(arrays, -1 if largest else 1, product)
    return [value for value, _ in tuples], [positions for _, positions in tuples]


def ordered(arrays, sign, product):
    # The sort is stable, so ties stay in the order of position, or of (left rank, right rank).
    if len(arrays) == 1:
        tuples = [(value, [position]) for position, value in enumerate(arrays[0])]
    else:
        middle = len(arrays) // 2
        left = ordered(arrays[:middle], sign, product)
        right = ordered(arrays[middle:], sign, product)
        tuples = [(a * b if product else a + b, i + j) for a, i in left for b, j in right]
    return sorted(tuples, key=lambda item: sign * item[0])


def problems_of(values):
    return st.lists(st.lists(values, min_size=1, max_size=4), min_size=1, max_size=5)


problems = st.one_of(
    problems_of(st.integers(-2, 2)),
    problems_of(st.integers(-(2**60), 2**60)),
    problems_of(st.floats(-1e300, 1e300)),
    problems_of(st.sampled_from([0.1, 0.2, 0.3, -0.0, 1e16, float("inf")])),
)
