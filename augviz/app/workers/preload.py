"""What the fork server loads once, so that no worker has to."""

import networkx  # noqa: F401

import augviz.app.editor.attempts
import augviz.app.workers.tasks  # noqa: F401
from augviz.story.basemap.outlines import world

world()
