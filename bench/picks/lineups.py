"""Invented pools of players, and the two ways to pick lineups from them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

import cartsum


class Game(NamedTuple):
    positions: dict[str, tuple[int, int, int]]  # the players, and the least and most to pick
    size: int
    cap: int
    salaries: range


FOOTBALL = Game(
    {"QB": (70, 1, 1), "RB": (150, 2, 3), "WR": (230, 3, 4), "TE": (118, 1, 2), "DST": (32, 1, 1)},
    size=9,
    cap=50_000,
    salaries=range(2_500, 9_600, 100),
)
GOLF = Game({"G": (150, 6, 6)}, size=6, cap=50_000, salaries=range(6_000, 12_100, 100))
SOCCER = Game(
    {"GK": (70, 1, 1), "DEF": (220, 3, 5), "MID": (280, 2, 5), "FWD": (80, 1, 3)},
    size=11,
    cap=830,
    salaries=range(40, 141),
)


class Pool(NamedTuple):
    game: Game
    points: list[NDArray[np.float64]]
    salaries: list[NDArray[np.int64]]


def draw_pool(game: Game, seed: int) -> Pool:
    """Most players are cheap, and points follow salary with some noise, to two places."""
    rng = np.random.default_rng(seed)
    levels = np.array(game.salaries)
    salaries = [
        levels[(rng.random(players) ** 2 * len(levels)).astype(int)]
        for players, _, _ in game.positions.values()
    ]
    points = [(25 * own / levels[-1] + rng.normal(0, 2, len(own))).round(2) for own in salaries]
    return Pool(game, points, salaries)


def by_cartsum(pool: Pool, k: int) -> NDArray[np.float64]:
    return cartsum.choose(
        pool.points,
        [(least, most) for _, least, most in pool.game.positions.values()],
        k,
        size=pool.game.size,
        weights=pool.salaries,
        totals=range(pool.game.cap + 1),
        largest=True,
        decimals=2,
        threads=1,
    )[0]


def by_milp(pool: Pool) -> float:
    """The best lineup's points, with one binary variable for each player."""
    players, least, most = zip(*pool.game.positions.values(), strict=True)
    points = np.concatenate(pool.points)
    solution = milp(
        -points,
        constraints=[
            LinearConstraint(np.repeat(np.eye(len(players)), players, axis=1), least, most),
            LinearConstraint(np.ones(len(points)), pool.game.size, pool.game.size),
            LinearConstraint(np.concatenate(pool.salaries), 0, pool.game.cap),
        ],
        integrality=np.ones(len(points)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return float(points @ solution.x.round())
