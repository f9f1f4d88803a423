"""Seeded tables and requests from the whole grammar of rules, with their rows by brute force.

Each rule is drawn as its text beside a Python function, so the oracle parses nothing.
"""

import itertools
import operator
import random
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
TEXTS, NUMBERS = ["Club", "Game Info"], ["Weight", "Size"]
PLACES = ["A", "B", "A/B", "A/F", "B/F", "A/B/F"]


@dataclass
class Case:
    rows: list[dict]
    keywords: dict  # those of cartsum.top
    tests: list = field(default_factory=list)  # one for each rule, then each budget
    summed: list = field(default_factory=list)  # the columns that get totals, in order

    def value(self, row):
        return row["Price"] * (row["Qty"] if "times" in self.keywords else 1)

    def amount(self, row, column):
        return self.value(row) if column == "Price" else row[column]


def draw_rows(r, with_slots):
    spread, unit = r.choice([2, 6, 300]), r.choice([1, 1, 100])
    fees = {club: Decimal(r.randint(-1, spread)) / unit for club in "xyz"}
    rows = []
    for number in range(r.randint(3, 9)):
        club = r.choice("xyz")
        rows.append(
            {
                "Part": r.choice(PLACES if with_slots else "pqr"),
                "Name": f"n{number}",
                "Price": Decimal(r.randint(-spread // 2, spread)) / unit,
                "Club": club,
                "Game Info": r.choice(["a@b", "it's, on"]),
                "Weight": Decimal(r.randint(-4, 30)) / 4,
                "Size": Decimal(r.randint(0, 3)),
                "Qty": Decimal(r.randint(0, 6)) / 2,
                "Fee": fees[club],
            }
        )
    return rows


def spell(r, name):
    name = str(name)
    if " " in name or (name.isalpha() and r.random() < 0.3):
        return r.choice([f'"{name}"', "'" + name.replace("'", "''") + "'"])
    return name


def draw_test(r, rows, depth):
    if depth and r.random() < 0.2:
        text, holds = draw_condition(r, rows, depth - 1)
        return f"({text})", holds
    column = r.choice(TEXTS + NUMBERS)
    values = [r.choice(rows)[column] for _ in range(r.randint(1, 3))]
    if r.random() < 0.25:
        listed = ", ".join(spell(r, value) for value in values)
        return f"{spell(r, column)} in ({listed})", lambda row: row[column] in values
    sign = r.choice(["=", "!="] if column in TEXTS else list(RELATIONS))
    gap = r.choice(["", " "])
    text = gap.join([spell(r, column), sign, spell(r, values[0])])
    return text, lambda row: RELATIONS[sign](row[column], values[0])


def draw_condition(r, rows, depth=2):
    choices = [
        [draw_test(r, rows, depth) for _ in range(r.choice([1, 1, 2]))]
        for _ in range(r.choice([1, 1, 2]))
    ]
    text = " or ".join(" and ".join(text for text, _ in tests) for tests in choices)
    return text, lambda row: any(all(holds(row) for _, holds in tests) for tests in choices)


def draw_term(r, case):
    kind = r.choice(["count", "any", "sum", "distinct"])
    where, holds = draw_condition(r, case.rows) if r.random() < 0.6 else ("", lambda row: True)
    column = r.choice([*NUMBERS, "Price"] if kind == "sum" else [*TEXTS, "Size"])
    if kind in ("sum", "distinct"):
        where = spell(r, column) + (f" where {where}" if where else "")
    if kind == "sum" and column not in case.summed:
        case.summed.append(column)
    measure = {
        "count": len,
        "any": bool,
        "sum": lambda rows: sum(case.amount(row, column) for row in rows),
        "distinct": lambda rows: len({row[column] for row in rows}),
    }[kind]
    factor = r.choice([1, 1, 1, 2, Decimal("0.5")])
    text = f"{kind}({where})"
    if factor != 1:
        text = r.choice([f"{factor} * {text}", f"{text}*{factor}"])
    return text, lambda rows: factor * measure([row for row in rows if holds(row)])


def draw_side(r, case, term_count):
    terms = [(r.choice([1, 1, -1]), *draw_term(r, case)) for _ in range(term_count)]
    text = " ".join(f"{'+' if sign > 0 else '-'} {term}" for sign, term, _ in terms)
    return text.removeprefix("+ "), lambda rows: sum(sign * f(rows) for sign, _, f in terms)


def add_rule(r, case, sample):
    """Its constant is near what a sample set needs, so that most rules bind but can be met."""
    left_text, left = draw_side(r, case, r.choice([1, 1, 2]))
    right_text, right = draw_side(r, case, r.choice([0, 0, 1]))
    sign, per = r.choice(["<=", "<=", ">=", ">=", "="]), r.choice([None, None, "Club", "Size"])

    def gaps(chosen):
        values = {row[per] for row in case.rows} if per else [None]
        parts = [[row for row in chosen if not per or row[per] == value] for value in values]
        return [left(part) - right(part) for part in parts]

    constant = (min if sign == ">=" else max)(gaps(sample)) + r.choice([0, 0, 0, 0, 1, -1])
    text = f"{left_text} {sign} {right_text} {'-' if constant < 0 else '+'} {abs(constant)}"
    case.keywords.setdefault("rules", []).append(text + (f" per {per}" if per else ""))
    case.tests.append(lambda chosen: all(RELATIONS[sign](gap, constant) for gap in gaps(chosen)))


def draw_shape(r, rows, with_slots):
    if with_slots:
        listed = sorted({place for row in rows for place in row["Part"].split("/")})
        return {"slots": [r.choice(listed) for _ in range(r.randint(1, 4))]}
    return r.choice([{}, {"pick": (0, 2)}, {"pick": (1, None)}, {"size": r.randint(1, 3)}])


def draw_case(seed):
    r = random.Random(seed)
    with_slots = r.random() < 0.3
    rows = draw_rows(r, with_slots)
    case = Case(rows, {"largest": r.random() < 0.5, **draw_shape(r, rows, with_slots)})
    extras = {
        "times": "Qty",
        "fee": "Fee",
        "target": Decimal(r.randint(-20, 120)) / r.choice([1, 8]),
        "differ": r.randint(1, 3),
        "max_uses": r.randint(1, 4),
        "skip": r.randint(1, 5),
        "limit": Decimal(r.randint(0, 12)),
    }
    case.keywords |= {name: value for name, value in extras.items() if r.random() < 0.25}
    if "fee" in case.keywords:
        case.keywords["fee_per"] = "Club"
    sample = r.choice(list(shaped_sets(case)) or [[]])
    budgets = NUMBERS[: r.choice([0, 0, 1, 2])]
    case.summed += budgets
    for _ in range(r.choice([1, 1, 2, 3])):
        add_rule(r, case, sample)
    for column in budgets:
        total = sum(row[column] for row in sample)
        low, high = r.choice([None, total - 1]), total + r.choice([0, Decimal("1.6")])
        case.keywords.setdefault("weight", []).append(column)
        case.keywords.setdefault("totals", []).append((low, high))
        case.tests.append(
            lambda chosen, c=column, low=low, high=high: (
                (-999 if low is None else low) <= sum(row[c] for row in chosen) <= high
            )
        )
    return case


# ---- The oracle ----


def fills(rows, places):
    return all(place in row["Part"].split("/") for row, place in zip(rows, places, strict=True))


def shaped_sets(case):
    """The sets that the counts or places allow, with the options of each in the order of ties."""
    asked = case.keywords
    groups = list(dict.fromkeys(row["Part"] for row in case.rows))
    sign = -1 if asked["largest"] else 1
    options = sorted(case.rows, key=lambda row: (groups.index(row["Part"]), sign * case.value(row)))
    least, most = asked.get("pick", (0, None) if "size" in asked else (1, 1))
    for held in itertools.product([True, False], repeat=len(options)):
        chosen = list(itertools.compress(options, held))
        counts = Counter(row["Part"] for row in chosen)
        if "slots" in asked:
            places = asked["slots"]
            orders = itertools.permutations(chosen) if len(chosen) == len(places) else []
            if any(fills(order, places) for order in orders):
                yield chosen
        elif len(chosen) == asked.get("size", len(chosen)) and all(
            least <= counts[group] <= (99 if most is None else most) for group in groups
        ):
            yield chosen


def fees_of(case, chosen):
    return sum({row["Club"]: row["Fee"] for row in chosen}.values()) * ("fee" in case.keywords)


def ranked_sets(case):
    """(sum, options) for each allowed set. Python's sort keeps ties in the order listed."""
    asked = case.keywords
    sign = -1 if asked["largest"] else 1
    allowed = [
        (sum(map(case.value, chosen)) + fees_of(case, chosen), chosen)
        for chosen in shaped_sets(case)
        if all(test(chosen) for test in case.tests)
    ]
    allowed.sort(key=lambda each: sign * each[0])
    if "target" in asked:
        allowed.sort(key=lambda each: (abs(each[0] - asked["target"]), len(each[1])))
    return allowed


def expected_rows(case):
    """(rank, sum, names, totals) for each result, or None if no set is allowed."""
    asked, ranked = case.keywords, ranked_sets(case)
    earlier, uses, rows = [], Counter(), []
    for total, chosen in ranked:
        names = {row["Name"] for row in chosen}
        differences = (max(len(names), len(other)) - len(names & other) for other in earlier)
        if min(differences, default=99) < asked.get("differ", 0):
            continue
        if any(uses[name] >= asked.get("max_uses", 9999) for name in names):
            continue
        if "limit" in asked and not is_within(asked, total):
            break
        earlier.append(names)
        uses.update(names)
        totals = [sum(case.amount(row, column) for row in chosen) for column in case.summed]
        rows.append(
            (len(earlier), total, names, totals + [fees_of(case, chosen)] * ("fee" in asked))
        )
    return rows[asked.get("skip", 0) :] if ranked else None


def is_within(asked, total):
    if "target" in asked:
        return abs(total - asked["target"]) <= asked["limit"]
    return total >= asked["limit"] if asked["largest"] else total <= asked["limit"]
