"""Exercises: different tasks of one difficulty, found by rejection sampling.

`networks` grows a plane network, `offers` finds candidates and costs that make it worth
solving, `drawing` makes sure that it can be read, and `search` puts them together.
"""
