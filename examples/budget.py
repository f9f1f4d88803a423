"""The cheapest ways to build a 50-part machine that must be light, out of 20^50."""

import numpy as np

import cartsum

rng = np.random.default_rng(1)
grams = rng.integers(1, 101, size=(50, 20))
cents = 2000 - 10 * grams + rng.integers(400, size=grams.shape)  # light parts cost more
parts = np.arange(len(grams))

(cheapest,), (choice,) = cartsum.smallest(cents, 1, return_indices=True)
print(f"with no limit: {cheapest / 100:.2f} at {grams[parts, choice].sum()} g")

prices, choices = cartsum.with_prior(cents, grams, range(1500 + 1), k=1000)
for rank in (1, 2, 1000):
    weight = grams[parts, choices[rank - 1]].sum()
    print(f"rank {rank} within 1500 g: {prices[rank - 1] / 100:.2f} at {weight} g")
