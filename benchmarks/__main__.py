"""`python -m benchmarks [NAME...]` runs the named benchmarks, or all."""

import sys

from benchmarks import (
    classroom,
    editing,
    exercises,
    hard,
    layout,
    limits,
    pages,
    reading,
    rings,
    solving,
    survey,
    ties,
    worst_cases,
)

BENCHMARKS = {
    "chains": solving.chains,
    "drawing": solving.drawing,
    "growth": solving.growth,
    "power": solving.power,
    "zoo": solving.zoo,
    "ties": ties.ties,
    "mesh": solving.mesh,
    "connectivity": solving.connectivity,
    "rings": rings.rings,
    "survey": survey.survey,
    "pairs": hard.all_pairs,
    "kdl": survey.three_paths,
    "hubs": hard.wide_hubs,
    "stars": hard.stars,
    "limit": limits.limits,
    "reading": reading.reading,
    "layout": layout.layout,
    "stepping": pages.stepping,
    "frames": pages.frames,
    "editing": editing.editing,
    "startup": pages.startup,
    "player": pages.player_size,
    "class": classroom.classroom,
    "exercises": exercises.thirty,
    "worst": worst_cases.against_hill_climb,
}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(
        f"There is no benchmark {unknown.pop()}. There are: {', '.join(BENCHMARKS)}."
    )
for name in sys.argv[1:] or BENCHMARKS:
    BENCHMARKS[name]()
