"""Where a format's y runs downwards, north still comes out on top."""

import pytest

import augviz
from augviz.story.layout import network_layout

GML = """Creator "{}" graph [ node [ id 1 graphics [ x 5 y {} ] ]
node [ id 2 graphics [ x 5 y {} ] ] edge [ source 1 target 2 ] ]"""
SNDLIB_XML = """<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes coordinatesType="{}">
<node id="n"><coordinates><x>5</x><y>{}</y></coordinates></node>
<node id="s"><coordinates><x>5</x><y>{}</y></coordinates></node></nodes>
<links><link id="l"><source>n</source><target>s</target></link></links>
</networkStructure></network>"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (\n n ( 5 {} )\n s ( 5 {} )\n)\nLINKS (\n l ( n s ) 0 0 0 0 ( )\n)\n"""

# The first node is the northern one.
FILES = {
    "pajek.net": '*Vertices 2\n1 "n" 0.5 0.1\n2 "s" 0.5 0.9\n*Edges\n1 2\n',
    "yed.gml": GML.format("yFiles", 10, 90),
    "cytoscape.gml": GML.format("Cytoscape", 10, 90),
    "gephi.gml": GML.format("Gephi", 90, 10),
    "pixels.xml": SNDLIB_XML.format("pixel", 10, 80),
    "degrees.xml": SNDLIB_XML.format("geographical", 80, 10),
    "pixels.txt": SNDLIB.format(10, 80),
    "degrees.txt": SNDLIB.format(50.5, 40.5),
    "graphviz.dot": 'graph { n [pos="5,90"]; s [pos="5,10"]; n -- s }',
}


@pytest.mark.parametrize("name", FILES)
def test_north_is_drawn_on_top_also_after_saving(name, tmp_path):
    (tmp_path / name).write_text(FILES[name])
    instance = augviz.load(tmp_path / name)
    (tmp_path / "saved.json").write_text(augviz.formats.to_json(instance))
    for each in (instance, augviz.load(tmp_path / "saved.json")):
        north, south = network_layout(each)
        assert north.imag < south.imag
