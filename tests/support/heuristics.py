"""Heuristics for trees, as a user would write them."""

import networkx as nx


def offers_of(instance):
    """Return the tree's edges, and each candidate's cost and the edges on its path."""
    tree, offers = instance.to_networkx(), {}
    for u, v, cost, _ in instance.candidate_table().values.tolist():
        path = nx.utils.pairwise(nx.shortest_path(tree, u, v))
        offers[u, v] = cost, set(map(frozenset, path))
    return set(map(frozenset, tree.edges())), offers


def greedy(instance, price):
    bridges, offers = offers_of(instance)
    while bridges:
        gains = {link: len(path & bridges) for link, (_, path) in offers.items()}
        useful = filter(gains.get, offers)
        best = min(useful, key=lambda link: price(offers[link][0], gains[link]))
        bridges -= offers[best][1]
        yield best


def cheapest_first(instance):
    return list(greedy(instance, lambda cost, _: cost))


def cost_per_cut(instance):
    return list(greedy(instance, lambda cost, gain: cost / gain))


def reverse_delete(instance):
    bridges, offers = offers_of(instance)
    for link in sorted(offers, key=lambda link: -offers[link][0]):
        others = [path for other, (_, path) in offers.items() if other != link]
        if bridges <= set().union(*others):
            del offers[link]
    return list(offers)


def networkx(instance):
    offers = instance.candidate_table()[["source", "target", "cost"]].values.tolist()
    return nx.k_edge_augmentation(nx.Graph(instance.to_networkx()), instance.k, offers)
