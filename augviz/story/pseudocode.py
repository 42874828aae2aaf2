"""The lines of pseudocode.

A stage shows its whole routine, in the notation of Marx and Végh.
"""

LINES = {
    "read": "read the network, the links (cost c, weight w), target k and budget p",
    "weakest": "λ ← the fewest edges across any cut; cuts with λ edges are the weakest",
    "terminals": "a cut counts only if it has a terminal on each side",
    "met": "if λ ≥ k: add nothing",
    "split": "give each cut node one copy for each of its sides (Section 3.7)",
    "blocks": "find the blocks, which no single lost node can split",
    "merge blocks": "contract each block into one node",
    "classes": "u and v are in one class if k paths that share no edge join them",
    "merge": "contract each class into one node (Proposition 2.1)",
    "nest": "weakest cuts that do not cross form branches; if λ is odd, none cross",
    "cross": "weakest cuts that cross form a ring (the paper's “circuit”)",
    "structure": "H ← the tree or cactus of all weakest cuts (Theorems 3.11, 3.12)",
    "cuts": "a cut is one edge of a tree, or any two edges of one ring",
    "covers": "a link covers the cuts between its ends; every cut must be covered",
    "block tree": "H ← the tree of blocks and cut nodes",
    "sides": "each edge at a cut node stands for one of its sides",
    "join sides": "the links must join all sides of each cut node into one",
    "forest": "what is left is a forest, and each of its edges is a cut",
    "leaves": "if there are more than 2p leaves: no answer",
    "count leaves": "each leaf needs a link end; with over 2p leaves: no answer",
    "corners": "R ← the corner nodes: all that are not inside a chain",
    "slide": "a link's end in a chain can slide to a corner (Theorems 3.6 and 3.10)",
    "lengths": "if all costs tie:  c ← the lengths;  p ← the fewest links",
    "complete": "Metric-Completion(c):",
    "round": "  for t = 1, 2, …, p:   (a t-link is a link of weight t)",
    "triples": "    for e = uv, f = vz and each t-link h = uz, t ≥ w(e) + w(f):",
    "triangle": "      c(h) ← min(c(h), c(e) + c(f))",
    "shadow": "    for each t-link f:  c(f) ← min c(e), f a shadow of e",
    "fold": "fold each chain of H into one edge, which leaves the corners R",
    "keep": "keep the t-links between corners, at their completed costs",
    "unweighted": "for an unweighted kernel, keep their real links (Section 3.6)",
    "size": "R has at most 4p − 2 nodes of a tree, or 10p − 8 of a cactus",
    "compress": "if costs are long, shorten them (Frank and Tardos, Section 3.5)",
    "cover": "choose the cheapest links that cover every cut, within the budget",
    "try": "    branch: take an open cut, and try each link that crosses it",
    "prune": "    bound: drop a branch that cannot beat the best answer so far",
    "vertices": "    make each link a vertex, and each leaf a terminal",
    "neighbours": "    join links whose paths share a node or cross",
    "steiner": "    find the cheapest tree on all terminals (Dreyfus and Wagner)",
    "pair": "link the leaves in pairs, across every cut",
    "branch": "pick a leaf; try each link from it to a corner or to a cheapest node",
    "bound": "    cut the branch off if it cannot beat the best answer",
    "answer": "    if everything has merged, keep the links as the best answer",
    "again": "    otherwise contract, complete the costs, and branch again",
    "clash": "if a link is taken twice: swap one, or try with and without it",
    "pieces": "q ← the number of pieces;  an answer has q − 1 links",
    "between pieces": "keep the links between two pieces, the cheapest first",
    "join": "take the cheapest link between two pieces, until one is left",
    "choose": "repeat: choose the cheapest links for the cuts known so far",
    "separate": "    look for a cut that is still too small, and add it",
    "lift": "replace each completed link by the real links (Lemma 3.3)",
    "shorten": "of the answers that tie, take a short one",
    "verify": "check the answer on the network itself",
    "none": "report why there is no answer",
    "price": "put prices on cuts; each link earns those of the cuts that it crosses",
    "split cases": "if fractions of links would be cheaper: split into two cases",
    "proved": "stop when the prices add up to the cost, or a case is impossible",
}

# Lines that are shown together, even where an instance needs only some of them.
ROUTINES = (
    {"read", "weakest"},
    {"split", "blocks", "merge blocks"},
    {"classes", "merge"},
    {"nest", "cross", "structure", "cuts", "covers"},
    {"block tree", "sides", "join sides"},
    {"count leaves", "corners", "slide"},
    {"complete", "round", "triples", "triangle", "shadow"},
    {"fold", "size", "keep", "unweighted", "compress"},
)


def whole_stage(used: set[str]) -> list[str]:
    """Return the keys of a stage's lines, given those that its steps point at."""
    shown = used.union(*(routine for routine in ROUTINES if routine & used))
    return [key for key in LINES if key in shown]
