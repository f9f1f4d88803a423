"""The molecules and queries of the isotope benchmarks."""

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
