"""Rules on files as people save them, their mistakes, and long searches."""

import random
import shlex
import signal
import subprocess

import pytest

ORDER = """Part,Supplier,Price,Qty,Shipping,Kg,Due
frame,Ash,1200.50,1,20,9.5,2026-03-01
frame,Bay,1210.00,1,5,4,2026-05-20
bolt,Ash,0.25,100,20,1,2026-03-09
bolt,Bay,0.28,100,5,1.25,2026-04-01
"""
BEST = shlex.split("--value Price --times Qty --fee Shipping --fee-per Supplier -k 1")


@pytest.fixture
def order(cartsum):
    def ask(*rules, flags=BEST, content=ORDER, **options):
        return cartsum(
            "top", "-", *flags, *(f"--rule={rule}" for rule in rules), stdin=content, **options
        )

    return ask


def test_shipping_changes_the_best_order(order):
    assert order(flags=[*BEST[:4], "-k1"]).lines[1] == "1,1225.50,Ash,Ash"
    result = order()
    assert result.lines == ["rank,sum,frame,bolt,Shipping", "1,1243.00,Bay,Bay,5"]
    assert result.err == ""


@pytest.mark.parametrize(
    "content",
    [
        ORDER.replace(",", ";")
        .replace("1200.50", "1.200,50 €")
        .replace("1210.00", "1.210,00 €")
        .replace("0.2", "0,2")
        .replace("9.5", "9,5")
        .replace("1.25", "1,25"),
        ORDER.replace("1200.50", '"$1,200.50"').replace(",20,", ",$20,").replace(",5,", ",$5,"),
        ORDER.replace("100,20,", "100,,").replace("1,5,4", "1,n/a,4"),
        "\ufeff" + ORDER.replace("\n", "\r\n").replace("Kg", " KG "),
    ],
    ids=["decimal commas", "currencies", "each fee once", "Windows"],
)
def test_columns_may_be_spelled_as_values_are(order, content):
    result = order("sum(Kg) >= 10.75", "count(Price > 1205) = 0", content=content)
    assert result.lines[1] == "1,1253.50,Ash,Bay,10.75,25"


def test_a_blank_group_that_is_filled_down_is_that_group(order):
    content = ORDER.replace("frame,Bay", ",Bay").replace("bolt,Bay", ",Bay")
    flags = [*BEST, "--fill-down", "--group", "Part"]
    result = order("count(Part = frame and Supplier = Bay) = 0", flags=flags, content=content)
    assert result.lines[1] == "1,1245.50,Ash,Ash,20"


def test_dates_have_an_order(order):
    assert order("count(Due >= 2026-04-01) = 0").lines[1] == "1,1245.50,Ash,Ash,20"


def test_files_may_have_their_columns_in_other_places(cartsum, write):
    frames = write("shop,price,post\nAsh,10,4\nBay,11,1\n", "frames.csv")
    wheels = write("post,price,shop\n4,1,Ash\n1,4,Bay\n", "wheels.csv")
    flags = shlex.split("--no-groups --value price --fee post --fee-per shop -k 1")
    result = cartsum("top", frames, wheels, *flags, "--rule", "distinct(shop) = 2")
    assert result.lines == ["rank,sum,frames,wheels,post", "1,17,Bay,Ash,5"]


def test_two_budgets(cartsum):
    content = "part,model,price,watts,grams\na,x,1,300,10\na,y,2,100,2000\na,z,3,150.5,900\n"
    flags = shlex.split("-k3 --value price --weight watts --total :200 --weight grams --total :1e3")
    assert cartsum("top", "-", *flags, stdin=content).lines == [
        "rank,sum,a,watts,grams",
        "1,3,z,150.5,900",
    ]
    assert "a --total for each" in cartsum("top", "-", *flags, "--total", "5", status=2).err


def test_invoices_in_cents(cartsum):
    r = random.Random(1)
    cents = [r.randrange(1000, 500_000) for _ in range(100)]
    content = "invoice,amount\n" + "".join(f"i{i},{c / 100:.2f}\n" for i, c in enumerate(cents))
    payment = f"{sum(cents[:33]) / 100:.2f}"
    common = shlex.split("top - -k 1 --pick 0: --value amount --values-only --max-memory 100M")
    budget = ["--weight", "amount", "--largest", "--total"]
    for flags in (["--target", payment], [*budget, payment], [*budget, f":{payment}"]):
        assert cartsum(*common, *flags, stdin=content).lines == [payment]


def test_a_file_of_rules(order, write):
    rules = write("# ours\r\n\r\ncount(Supplier = “Bay”) ≤ 1  # why\r\n".encode("utf-16"), "r.txt")
    assert order(flags=[*BEST, "--rules", rules]).lines[1] == "1,1245.50,Ash,Ash,20"
    faulty = write("count() >= 1\n\nsum(Kgs) <= 3\n", "r.txt")
    message = order(flags=[*BEST, "--rules", faulty], status=1).err
    assert "r.txt, line 3: the rule 'sum(Kgs) <= 3', at character 5" in message
    assert "the nearest is 'Kg'" in message


@pytest.mark.parametrize(
    ("rule", "status", "words"),
    [
        ("count() < 3", 2, "at character 9, '< 3': a rule compares only by <=, >= or ="),
        ("count() <=", 2, "at its end: expected a number"),
        ("total(Kg) <= 3", 2, "expected a number, count()"),
        ("sum(Kg) <= 1,000", 2, "no other separator"),
        ("count(Supplier = Ash Ltd) = 1", 2, "put quotes around"),
        (
            'count(Supplier = "Ash) = 1',
            2,
            "at character 18, '\"Ash) = 1': this quote is never closed",
        ),
        ("count(" + "(" * 99, 2, "nested too deeply"),
        ("count(Supplier < Bay) = 1", 2, "only numbers, and dates"),
        (
            "count(Supplier = ash) = 0",
            1,
            "no option has 'ash' in the column 'Supplier'; the nearest is 'Ash'",
        ),
        (
            "count(Kg in (4, 9)) = 0",
            1,
            "no option has '9' in the column 'Kg'; the nearest is '9.5'",
        ),
        ("sum(Supplier) <= 3", 1, "holds text"),
        ("1e30 * count() <= 3", 1, "too many digits"),
        ("sum(Kg) <= 4", 1, "no set meets the rule 'sum(Kg) <= 4'"),
    ],
)
def test_a_mistake_is_pointed_at(order, rule, status, words):
    result = order(rule, status=status)
    assert words in result.err and result.out == ""


@pytest.mark.parametrize(
    ("change", "rule", "words"),
    [
        (("9.5", "TBD"), "sum(Kg) <= 99", "line 2, column 'Kg': 'TBD' is not a number"),
        (("9.5", ""), "sum(Kg) <= 99", "line 2, column 'Kg': 'Kg' is missing"),
        (("9.5", ""), "count(Kg < 5) <= 9", "line 2, column 'Kg'"),
        (("2026-03-09", ""), "count() <= 1 per Due", "line 4, column 'Due'"),
        (("2026-03-09", "9/3/26"), "count(Due < 2026-04-01) <= 9", "'9/3/26' is not a date"),
        (
            ("100,5,", "100,6,"),
            "count() >= 0",
            "line 5, column 'Shipping': 'Bay' has two fees, 5 and 6",
        ),
    ],
)
def test_a_cell_that_a_rule_cannot_use_is_named(order, change, rule, words):
    assert words in order(rule, content=ORDER.replace(*change), status=1).err


def test_a_gap_that_no_term_reaches_is_no_error(order):
    result = order(
        "sum(Kg where Part = bolt) <= 1", 'any(Kg = "") = 0', content=ORDER.replace("9.5", "")
    )
    assert result.lines[1] == "1,1260.00,Bay,Ash,5.00,25"


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--slots frame,blot", 1, "names 'blot', but no option lists that place"),
        ("--slots frame=3,bolt", 1, "can't fill all the places"),
        ("--slots frame,bolt=x", 2, "names with optional counts"),
        ("--slots frame --pick 1", 2, "--slots and --pick can't be used together"),
        ("--differ 0", 2, "1 or more"),
        ("--product --differ 2", 2, "--differ and --product"),
        ("--fee Shipping", 2, "--fee goes together with --fee-per"),
        ("--target 5 --type f64", 1, "--target needs finite values"),
    ],
)
def test_bad_requests(order, flags, status, words):
    assert words in order(flags=[*BEST[:4], "-k1", *flags.split()], status=status).err


def test_what_is_left_out_is_said(order):
    plain = [*BEST[:4], "-k9"]
    assert "'bolt' lists no place that --slots names" in order(flags=[*plain, "--slots=frame"]).err
    result = order(flags=[*plain, "--max-uses=1"])
    assert len(result.rows) == 2 and "the list ends after 2 results" in result.err


def hard_table():
    """Under three exact totals the first sets come at once, and later ones ever more slowly."""
    r = random.Random(2)
    rows = [f"z{i},{i},0,0,0" for i in range(3)]
    rows += [
        f"n{i},{r.randrange(900, 999)}," + ",".join(str(r.randint(-(10**6), 10**6)) for _ in "abc")
        for i in range(70)
    ]
    return "name,v,a,b,c\n" + "\n".join(rows) + "\n"


HARD = ["--all", "--pick=1:", "--value=v", *(f"--rule=sum({column}) = 0" for column in "abc")]


@pytest.mark.posix("SIGINT")
@pytest.mark.parametrize("form", ["csv", "table"])
def test_an_interrupt_leaves_the_rows_that_were_proved(program, write, form):
    words = [*program, "top", write(hard_table()), *HARD, "--format", form]
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, **restore) as process:
        lines = [process.stdout.readline() for _ in range(8)]
        assert process.poll() is None
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == -signal.SIGINT
    assert [line.replace(",", " ").split()[1] for line in lines[1:]] == list("0112233")


def test_a_search_keeps_to_the_memory_limit(cartsum):
    content = "name,v\n" + "".join(f"n{i},{i}\n" for i in range(60))
    flags = shlex.split("--all --pick 20 --value v --differ 1 --values-only --max-memory 8M")
    assert "--max-memory sets the limit" in cartsum("top", "-", *flags, stdin=content, status=1).err


@pytest.mark.parametrize("spelling", ["BAY", "Bay."])
@pytest.mark.parametrize("flags", [BEST, [*BEST[:4], "-k1", "--rule", "any(Supplier = Bay) = 0"]])
def test_a_supplier_in_two_spellings_gets_a_notice(cartsum, spelling, flags):
    told = cartsum("top", "-", *flags, stdin=ORDER.replace("bolt,Bay", f"bolt,{spelling}")).err
    assert f"'{spelling}' looks like 'Bay' in the column 'Supplier'" in told


def test_an_empty_file_of_rules_gets_a_notice(cartsum, write):
    assert "has no rules" in cartsum("top", "-", *BEST, "--rules", write(""), stdin=ORDER).err
