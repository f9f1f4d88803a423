"""The molecules and queries of the isotope benchmarks."""

import random
from typing import Any

ANGIOTENSIN = "C50H71N13O12"
INSULIN = "C254H377N65O75S6"
HAEMOGLOBIN = "C2952H4664N812O832S8Fe4"
ANTIBODY = "C6760H10447N1743O2010S32"
METALS = "Au2Ca10Ga10Pd76"
WORKLOADS = [
    ("C6H12O6", 0.999),
    (ANGIOTENSIN, 0.999),
    (INSULIN, 0.999),
    (HAEMOGLOBIN, 0.99),
    (HAEMOGLOBIN, 0.9999),
    (ANTIBODY, 0.999),
    (METALS, 0.5),
    ("Xe50", 0.9),
]
MEMORY_WORKLOADS: list[tuple[str, dict[str, Any]]] = [
    ("Sn20Xe20Nd20Dy20", {"k": 10**6}),
    (HAEMOGLOBIN, {"coverage": 0.9999}),
    (HAEMOGLOBIN, {"coverage": 0.9999, "counts": True}),
    (ANTIBODY, {"coverage": 0.999, "sort": "mass"}),
    (METALS, {"coverage": 0.999}),
    ("Xe50", {"coverage": 0.99999}),
]
SORTED_FORMULAS = (ANGIOTENSIN, INSULIN, HAEMOGLOBIN, ANTIBODY, METALS, "Xe50")

TITIN = "C169719H270466N45688O52238S911"
SINGLE_FORMULAS = {
    "Glucose": "C6H12O6",
    "Angiotensin II": ANGIOTENSIN,
    "Insulin": INSULIN,
    "Haemoglobin": HAEMOGLOBIN,
    "An antibody": ANTIBODY,
    "Titin": TITIN,
}

# About how many of a thousand residues in known proteins are each amino acid, K and R aside.
RESIDUES = {
    "A": 83, "C": 14, "D": 55, "E": 67, "F": 39, "G": 71, "H": 23, "I": 59, "L": 97,
    "M": 24, "N": 41, "P": 47, "Q": 39, "S": 66, "T": 54, "V": 69, "W": 11, "Y": 29,
}  # fmt: skip


def tryptic_peptides(count: int, seed: int = 1) -> list[str]:
    """Random sequences of 7 to 30 residues, cut after K or R as often as a protein is."""
    rng = random.Random(seed)
    letters, weights = list(RESIDUES), list(RESIDUES.values())
    lengths = rng.choices(range(7, 31), [0.887**extra for extra in range(24)], k=count)
    return ["".join(rng.choices(letters, weights, k=n - 1)) + rng.choice("KR") for n in lengths]


def metabolites(count: int, seed: int = 1) -> list[str]:
    """Random formulas of 3 to 50 carbons, some with sulfur, phosphorus or a halogen."""
    rng = random.Random(seed)
    formulas = []
    for _ in range(count):
        carbons = round(rng.triangular(3, 50, 12))
        atoms = {
            "C": carbons,
            "H": round(carbons * rng.uniform(0.8, 2.1)),
            "N": rng.choice([0, 0, 1, 1, 2, 3, 5]),
            "O": rng.randint(1, 2 + carbons // 3),
            rng.choice(["P", "S", "S", "Cl", "F", "Br"]): rng.choice([0, 0, 0, 1, 1, 2]),
        }
        formulas.append("".join(f"{symbol}{n}" for symbol, n in atoms.items() if n))
    return formulas
