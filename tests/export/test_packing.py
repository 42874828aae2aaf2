import pytest

from augviz.export.modules import module_script


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('import "./main.js";', "import each other.*main.js → main.js"),
        ('import plotly from "plotly";', 'main.js imports "plotly"'),
        ("await import(name);", "main.js imports name"),
    ],
)
def test_what_cannot_be_packed_is_refused_by_name(tmp_path, source, words):
    (tmp_path / "main.js").write_text(source)
    with pytest.raises(ValueError, match=words):
        module_script(tmp_path / "main.js", None)
