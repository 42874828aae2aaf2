"""Files in and out: one reader a format, the instance file, share links, and the networks that are shipped."""

from augviz.formats.catalog import SAMPLES, real_network, real_networks, sample
from augviz.formats.document import from_document, json_cost, json_id, to_document, to_json
from augviz.formats.loading import load, read_graph, read_links, read_nodes, with_candidate_rule
from augviz.formats.reading import Reading
from augviz.formats.share import from_fragment, to_fragment

__all__ = [
    "SAMPLES",
    "Reading",
    "from_document",
    "from_fragment",
    "json_cost",
    "json_id",
    "load",
    "read_graph",
    "read_links",
    "read_nodes",
    "real_network",
    "real_networks",
    "sample",
    "to_document",
    "to_fragment",
    "to_json",
    "with_candidate_rule",
]
