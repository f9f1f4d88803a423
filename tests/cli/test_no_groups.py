"""--no-groups reads each file as one group, and the notices about guessed groups name it."""

import gzip

import pytest

FRAMES = "name,price,colour\nA,10,red\nB,12,blue\nC,11,red\n"
WHEELS = "name,price,colour\nX,1,black\nY,2,white\nZ,3,black\n"
PLAYERS = "Name,Position,Pts\nAsh,QB,20\nBay,QB,18\nCob,RB,15\nDew,RB,9\n"
NAMED = ("--label", "name", "--value", "price")


@pytest.fixture
def files(write):
    return write(FRAMES, "frames.csv"), write(WHEELS, "wheels.2026.csv")


@pytest.mark.parametrize("flags", [(), NAMED, ("--layout", "long")])
def test_each_file_is_one_group_under_its_name(cartsum, files, flags):
    result = cartsum("top", *files, "-k", 1, "--no-groups", *flags)
    assert (result.lines, result.err) == (["rank,sum,frames,wheels.2026", "1,11,A,X"], "")


def test_standard_input_has_a_number_for_a_name(cartsum, files):
    result = cartsum("top", files[0], "-", "-k", 1, "--no-groups", stdin="3\n1\n")
    assert result.lines == ["rank,sum,frames,x2", "1,11,A,1"]


def test_a_compressed_file_loses_both_extensions(cartsum, write):
    path = write(gzip.compress(FRAMES.encode()), "frames.csv.gz")
    assert cartsum("top", path, "-k", 1, "--no-groups").lines[0] == "rank,sum,frames"


def test_the_other_commands_take_it(cartsum, files):
    assert cartsum("kth", *files, "-k", 9, "--no-groups").out == "15\n"
    assert cartsum("stats", "center", *files, "--no-groups").lines[1:] == [
        "frames,3,11",
        "wheels.2026,3,2",
    ]


@pytest.mark.parametrize("flags", ["--group colour", "--layout rows", "--layout columns"])
def test_flags_that_contradict_it(cartsum, files, flags):
    result = cartsum("top", *files, "-k", 1, "--no-groups", *flags.split(), status=2)
    assert "--no-groups" in result.err


def test_guessed_groups_name_it(cartsum, files):
    assert "one array add --no-groups" in cartsum("top", *files, "-k", 1, *NAMED).err


def test_a_list_that_could_have_groups(cartsum):
    def pick_one(*flags):
        result = cartsum("top", "-", "-k", 1, "--largest", "--pick", 1, *flags, stdin=PLAYERS)
        return result.rows[0]["sum"], result.err

    best, err = pick_one()
    assert best == "20" and "add --group Position, and otherwise --no-groups" in err
    assert pick_one("--no-groups") == ("20", "")
    assert pick_one("--group", "Position") == ("35", "")


@pytest.mark.parametrize("cells", [("x", "y", "z"), ("x", "x", "x"), ("new", "", "")])
def test_a_list_whose_other_column_makes_no_groups(best, cells):
    content = "Name,Pts,Note\na,1,{}\nb,2,{}\nc,4,{}\n".format(*cells)
    assert best("-", "--pick", 2, stdin=content) == "3,a,b"


def test_a_comment_is_the_header_if_it_names_the_probabilities(cartsum):
    content = "# group,value,odds\ncoin,0,0.75\ncoin,1,0.25\n"
    rows = cartsum("distribution", "-", "--probability", "odds", stdin=content).rows
    assert [row["probability"] for row in rows] == ["0.75", "0.25"]
