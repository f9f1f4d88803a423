"""Three dice are loaded. For each total, which throw most probably gave it?"""

import cartsum

FACES = [  # the probabilities of 1 to 6
    [0.10, 0.10, 0.10, 0.10, 0.15, 0.45],
    [0.35, 0.25, 0.15, 0.11, 0.08, 0.06],
    [0.05, 0.14, 0.32, 0.30, 0.12, 0.07],
]

chances, positions = cartsum.maxconv(FACES, product=True, return_indices=True)
for total in (5, 10, 15):
    index = total - len(FACES)  # positions count from 0, and faces from 1
    print(f"total {total:2}: throw {positions[index] + 1}, probability {chances[index]:.4f}")
