"""stats --paired: which value goes with which."""

import itertools
import random
import statistics

import numpy as np
import pytest

VISITS = "id,visit,y\nA,pre,10\nB,pre,20\nC,pre,40\nC,post,41\nA,post,11\nB,post,21\n"
LONG = ("--group", "visit", "--value", "y")


@pytest.fixture
def paired(cartsum):
    """The number of pairs with their estimate, and the messages."""

    def run(*arguments, **options):
        result = cartsum("stats", "center", "--paired", *arguments, **options)
        return [(int(row["n"]), float(row["estimate"])) for row in result.rows], result.err

    return run


def test_pairs_follow_the_label(paired):
    assert paired("-", *LONG, "--label", "id", stdin=VISITS) == ([(3, -1)], "")


@pytest.mark.parametrize("seed", range(4))
def test_shuffled_rows_with_absent_subjects(paired, seed):
    rng = random.Random(seed)
    pre, post = ({i: rng.randint(0, 99) for i in rng.sample(range(30), 24)} for _ in range(2))
    rows = [f"s{i},a,{y}\n" for i, y in pre.items()] + [f"s{i},b,{y}\n" for i, y in post.items()]
    content = "id,visit,y\n" + rows[0] + "".join(rng.sample(rows[1:], len(rows) - 1))
    changes = [pre[i] - post[i] for i in pre.keys() & post.keys()]
    means = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(changes, 2)]
    found = paired("-", *LONG, "--label", "id", "--drop-missing", stdin=content)
    assert found == ([(len(changes), statistics.median(means))], "")


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("D,pre,5\nE,post,9\n", "line 8: 'D' has no value in 'post'"),
        ("E,post,9\n", "line 8: 'E' has no value in 'pre'"),
        ("D,post,NA\nD,pre,9\n", "line 8, column 'y': the value is missing"),
    ],
)
def test_a_subject_without_both_visits_is_a_missing_value(paired, rows, told):
    flags = ("-", *LONG, "--label", "id")
    err = paired(*flags, stdin=VISITS + rows, status=1)[1]
    assert told in err and "--drop-missing" in err
    assert paired(*flags, "--drop-missing", stdin=VISITS + rows) == ([(3, -1)], "")


@pytest.mark.parametrize(
    ("rows", "told"),
    [("A,pre,5\nA,post,9\n", "'A' already has a value in 'pre'"), (",pre,5\n,post,9\n", "blank")],
)
def test_labels_that_cannot_pair(paired, rows, told):
    err = paired("-", *LONG, "--label", "id", stdin=VISITS + rows, status=1)[1]
    assert "line 8, column 'id'" in err and told in err


def test_a_column_that_pairs_otherwise_gets_a_notice(paired):
    found, err = paired("-", *LONG, stdin=VISITS)
    assert found == [(3, 1.5)] and err.endswith("add --label id\n")


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        ("", "--label id --column y --column y"),
        ("-c y", "--label id"),
        ("--layout columns --value y", "--label id"),
    ],
)
def test_two_files_are_paired_by_label_too(paired, write, flags, advice):
    files = write("id,y\nA,10\nB,20\nC,40\n", "a"), write("ID,y\nC,41\nA,11\nB,21\n", "b")
    found, err = paired(*files, *flags.split())
    assert found == [(3, 1.5)] and err.endswith(f"add {advice}\n")
    assert paired(*files, *flags.split(), *advice.split()) == ([(3, -1)], "")


def test_labels_in_a_numpy_file(paired, tmp_path):
    rows = [[1, 0, 10], [2, 0, 20], [3, 0, 40], [3, 1, 41], [1, 1, 11], [2, 1, 21]]
    np.save(tmp_path / "x.npy", rows)
    flags = ("--label", 1, "--group", 2, "--value", 3)
    assert paired(tmp_path / "x.npy", *flags) == ([(3, -1)], "")


@pytest.mark.parametrize("flags", [(), ("--label", "id")])
@pytest.mark.parametrize("second", "AB")
def test_rows_in_step_need_no_notice(paired, flags, second):
    content = f"id,visit,y,age\nA,pre,1,30\nA,post,2,31\n{second},pre,5,31\n{second},post,6,32\n"
    assert paired("-", *LONG, *flags, stdin=content) == ([(2, -1)], "")
