import sys

import pytest
from streamlit.testing.v1 import AppTest


def page():
    from augviz.app.data import show_data
    from augviz.app.state import current
    from augviz.app.text import say
    from augviz.app.workers.tasks import solve
    from augviz.formats import from_document
    from augviz.model import Clock

    nodes = [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 3, "y": 0}]
    nodes += [{"id": "c", "x": 3, "y": 4}, {"id": "unplaced"}]
    pairs = [("a", "b"), ("b", "c"), ("c", "unplaced")]
    edges = [{"source": u, "target": v} for u, v in pairs]
    instance = from_document({"nodes": nodes, "edges": edges})
    show_data(current(), solve(instance, "auto", Clock()))
    say("<img src=x>")


@pytest.fixture
def app(monkeypatch):
    # Streamlit leaves the script in its place, and later workers would import that.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setattr("augviz.app.data.UNASKED_FREE_VIEW_NODES", 3)
    return AppTest.from_function(page, default_timeout=60).run()


def test_estimates_are_marked_physics_waits_to_be_asked_and_text_stays_text(app):
    candidates = app.dataframe[1].value
    marked = candidates[candidates["estimated"] == "yes"]
    assert sorted(marked["from"]) == ["a", "b"] and len(candidates) == 3
    assert "&lt;img" in app.get("html")[0].proto.body
    assert not app.get("iframe")
    assert app.toggle[0].set_value(True).run().get("iframe")
