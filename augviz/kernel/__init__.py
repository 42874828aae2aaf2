"""Corners, the metric completion, the kernel, the way back from it, and cost compression."""

from augviz.kernel.completion import Completion, complete
from augviz.kernel.compression import Compression, compress
from augviz.kernel.corners import corner_nodes, fold_chains
from augviz.kernel.derivation import Causes, Update
from augviz.kernel.reduction import Kernel, reduce_to_kernel

__all__ = [
    "Causes",
    "Completion",
    "Compression",
    "Kernel",
    "Update",
    "complete",
    "compress",
    "corner_nodes",
    "fold_chains",
    "reduce_to_kernel",
]
