"""Proofs that an answer is the cheapest, or that there is none.

They speak of the input graph, and of no reduction.
"""

from augviz.proofs.prover import checked_proof
from augviz.proofs.records import Case, CheckedProof, Leaf, NoProof, Proof, Split

__all__ = [
    "Case",
    "CheckedProof",
    "Leaf",
    "NoProof",
    "Proof",
    "Split",
    "checked_proof",
]
