"""One step with a slider: ever longer chains, each beside its kernel."""

from dataclasses import replace

import numpy as np

from augviz.candidates import filled_positions, has_positions
from augviz.model import Clock, InputError, Instance, counted
from augviz.pipeline import run
from augviz.pipeline.traces import KernelTrace
from augviz.story.builder import StoryBuilder, view
from augviz.story.cut_picture import picture_of
from augviz.story.format import Step, Story
from augviz.story.scenes import contracted_scene
from augviz.story.steps.folding import folded
from augviz.story.steps.kernel import first_fan, kernel_arc
from augviz.story.steps.structure import corner_marks


def stretch_step(
    instance: Instance, story: Story, sizes: list[int], seconds: float
) -> Step:
    """Add a folded step for each size, and return the step that runs through them."""
    first = len(story["details"])
    story["details"] += [
        _beside_its_kernel(_stretched(instance, size), story, Clock(seconds))
        for size in sizes
    ]
    details = list(range(first, len(story["details"])))
    return {**story["details"][first], "details": details, "slider": "Chain length"}


def _beside_its_kernel(instance: Instance, story: Story, clock: Clock) -> Step:
    done = run(instance, "paper", clock)
    trace, count = done.trace, len(instance.nodes)
    if not isinstance(trace, KernelTrace) or not trace.structure.is_tree:
        raise InputError(
            '"stretch" needs an instance that has bridges, and a budget that its leaves'
            " fit."
        )
    builder, structure, kernel = StoryBuilder(done), trace.structure, trace.kernel
    merged = contracted_scene(builder.network, structure, builder.class_names)
    full = picture_of(structure, merged["nodes"], merged["home"], "")
    small = folded(builder, full, kernel.structure, kernel.corners, "kernel")
    # Cuts and subjects would be looked for in the lesson's own network.
    del small.scene["cuts"], small.scene["shows"], small.scene["classes"]
    del builder.network["shows"]
    builder.network["title"] = counted(count, "node")
    story["scenes"][f"network {count}"] = builder.network
    story["scenes"][f"kernel {count}"] = small.scene
    arcs = [kernel_arc(builder, kernel, link, "kernel") for link in first_fan(trace)[1]]
    for arc in arcs:
        del arc["subject"]
    links = counted(len(kernel.links), "link")
    if len(arcs) < len(kernel.links):
        links += ", some of them drawn"
    nodes = counted(kernel.structure.node_count, "node")
    return {
        "stage": "Kernel",
        "text": (
            f"Drag the slider. The network has {count:,} nodes; its kernel has {nodes}"
            f" and {links}."
        ),
        "line": "fold",
        "panes": [
            view(f"network {count}"),
            view(f"kernel {count}", nodes=corner_marks(small), links=arcs),
        ],
    }


def _stretched(instance: Instance, size: int) -> Instance:
    """Return the instance with new nodes along every edge, in a wave."""
    count, edges = len(instance.nodes), instance.edges
    extra = np.array_split(np.arange(count, max(count, size)), max(1, len(edges)))
    spots = np.full(count, np.nan + 0j)
    if has_positions(instance):
        spots = filled_positions(instance) @ [1, 1j]
    places, path_edges = [spots], []
    for (one, other), inner in zip(edges.tolist(), extra, strict=False):
        along = np.arange(1, len(inner) + 1) / (len(inner) + 1)
        height = 0.22 * min(1, len(inner) / 30) * np.sin(np.pi * along)
        wave = height * np.sin(np.pi * along * (2 + len(inner) // 9))
        places.append(spots[one] + (spots[other] - spots[one]) * (along + 1j * wave))
        path_edges.append(np.column_stack([[one, *inner], [*inner, other]]))
    every = np.concatenate(places)
    return replace(
        instance,
        nodes=tuple(range(len(every))),
        labels=instance.labels + ("",) * (len(every) - count),
        positions=np.column_stack([every.real, every.imag]),
        edges=np.concatenate([edges[:0], *path_edges]),
    )
