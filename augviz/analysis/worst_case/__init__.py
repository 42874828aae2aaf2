"""The search for a small instance on which a user's heuristic does worst.

One of the `cases` is a tree or cactus with candidates, and `trials` puts it to the
heuristic. `search` anneals by the `moves`, and `rounding` makes the costs small.
"""
