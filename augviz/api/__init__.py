"""The functions that `augviz` exports, in the caller's own node ids."""
