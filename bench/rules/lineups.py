"""Invented exports in DraftKings' formats, and the two ways to pick lineups from them."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import cartsum

CAP = "sum(Salary) <= 50000"
TWO_GAMES = 'distinct("Game Info") >= 2'


class Format(NamedTuple):
    site: str
    sport: str
    slots: str
    size: int
    rules: list[str]
    games: int
    roster: list[str]  # a team's players, by position
    salaries: tuple[int, int]  # in hundreds


BASKETBALL_ROSTER = ["PG", "PG", "PG/SG", "SG", "SG/SF", "SF", "SF/PF", "PF", "PF/C", "C", "C"]
FOOTBALL_ROSTER = ["QB"] * 2 + ["RB"] * 5 + ["WR"] * 7 + ["TE"] * 3 + ["DST"]
FORMATS = {
    "Basketball": Format(
        "DRAFTKINGS", "BASKETBALL", "PG,SG,SF,PF,C,G,F,UTIL", 8, [CAP, TWO_GAMES], 8,
        BASKETBALL_ROSTER, (30, 115),
    ),
    "Football": Format(
        "DRAFTKINGS", "FOOTBALL", "QB,RB=2,WR=3,TE,FLEX,DST", 9, [CAP, TWO_GAMES], 13,
        FOOTBALL_ROSTER, (30, 95),
    ),
    "Captain": Format(
        "DRAFTKINGS_CAPTAIN_MODE", "FOOTBALL", "CPT,FLEX=5", 6,
        [CAP, "count() <= 1 per Name", "distinct(TeamAbbrev) >= 2"], 1,
        FOOTBALL_ROSTER + FOOTBALL_ROSTER[2:9], (2, 120),
    ),
}  # fmt: skip


def _places(form: Format, position: str) -> str:
    if form.sport == "FOOTBALL":
        return position if position in ("QB", "DST") else f"{position}/FLEX"
    return "/".join([position, *(letter for letter in "GF" if letter in position), "UTIL"])


def draw_export(form: Format, seed: int) -> pd.DataFrame:
    """Most players are cheap, and points follow salary with some noise."""
    rng = np.random.default_rng(seed)
    low, high = form.salaries
    rows: list[dict[str, Any]] = []
    for team in range(2 * form.games):
        for position in form.roster:
            salary = 100 * int(low + rng.random() ** 2 * (high - low))
            row = {
                "Position": position,
                "Name": f"Player No{len(rows)}",
                "Roster Position": _places(form, position),
                "Salary": salary,
                "Game Info": f"T{team & ~1}@T{team | 1} 10/04/2026 01:00PM ET",
                "TeamAbbrev": f"T{team}",
                "AvgPointsPerGame": round(salary / 1000 * rng.uniform(1.5, 3.2), 2),
                "Multiplier": 1,
            }
            if form.games == 1:
                captain = {"Roster Position": "CPT", "Salary": salary * 3 // 2, "Multiplier": 1.5}
                rows.append(row | captain)
                row["Roster Position"] = "FLEX"
            rows.append(row)
    return pd.DataFrame(rows).assign(ID=range(1000, 1000 + len(rows)))


def by_cartsum(form: Format, path: Path, k: int, differ: int, max_uses: int) -> list[float]:
    lineups = cartsum.top(
        pd.read_csv(path),
        k,
        group="Roster Position",
        label="Name",
        value="AvgPointsPerGame",
        times="Multiplier",
        largest=True,
        slots=form.slots,
        rules=form.rules,
        differ=differ or None,
        max_uses=max_uses or None,
    )
    return list(lineups["sum"])


def by_pydfs(form: Format, path: Path, k: int, differ: int, max_uses: int) -> list[float]:
    """With the rules that it has for the site, and its own reading of the file."""
    from pydfs_lineup_optimizer import Site, Sport, get_optimizer

    optimizer = get_optimizer(getattr(Site, form.site), getattr(Sport, form.sport))
    optimizer.load_players_from_csv(str(path))
    if differ:
        optimizer.set_max_repeating_players(form.size - differ)
    lineups = optimizer.optimize(k, max_exposure=max_uses / k if max_uses else None)
    return [sum(player.fppg for player in lineup.players) for lineup in lineups]
