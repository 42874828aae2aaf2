"""One small network in every format: a triangle with a doubled side, a tail, and an isolated node."""

GML = """Creator "x"
graph [
  node [ id 1 label "Paris" Longitude 2.35 Latitude 48.86 ]
  node [ id 2 label "Paris" ]
  node [
    id 3
    label "5" rack"
  ]
  node [ id 4 ] node [ id 5 label "K&#246;ln" ]
  edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ]
  edge [ source 3 target 1 ] edge [ source 3 target 4 value 7 ] edge [ source 4 target 4 ]
]
"""
PAIRS = [(1, 2), (2, 1), (2, 3), (3, 1), (3, 4)]


def _each(template, items):
    return "".join(template.format(*item) for item in items)


NODES = [(node,) for node in range(1, 6)]
FILES = {
    "gml": GML,
    "graphml": '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    '<key id="d0" for="node" attr.name="label"/><graph edgedefault="undirected">\n'
    + _each('<node id="{0}"><data key="d0">n{0}</data></node>\n', NODES)
    + _each('<edge source="{}" target="{}"/>\n', PAIRS)
    + "</graph></graphml>",
    "gexf": '\ufeff<gexf xmlns:viz="v"><graph defaultedgetype="undirected"><nodes>\r\n'
    + _each('<node id="{0}" label="n"><viz:position x="{0}" y="0"/></node>\r\n', NODES)
    + "</nodes><edges>"
    + _each('<edge source="{}" target="{}"/>', PAIRS)
    + "</edges></graph></gexf>",
    "xml": '<network><networkStructure><nodes coordinatesType="geographical">'
    + _each('<node id="{0}"><coordinates><x>{0}</x><y>50</y></coordinates></node>', NODES)
    + "</nodes><links>"
    + _each("<link><source>{}</source><target>{}</target></link>", PAIRS)
    + "</links></networkStructure><demands><demand><source>1</source><target>5</target></demand></demands></network>",
    "dot": '/* c */ graph "g" { rankdir=LR; node [shape=box]\n 1 -- 2 -- 1; {1 "2"} -- 3:n [w=1]; // c\n'
    'subgraph s { 3 -- 4 } 5 [label=<<b>five</b>>, pos="1,2!"] }',
    "net": '% c\n*Vertices 5\n1 "one"\n2 "unclosed\n*Edges :1 "line"\n1 2 3.5\n2 1\n*Arcs\n2: 2 3\n*Edgeslist\n3 1 4\n',
    "graph": "% c\n5 5\n2 2 3\n1 1 3\n1 2 4\n3\n\n",
    "txt": "?SNDlib native format\nNODES (\n"
    + _each(" {0} ( {0}00.0 7 )\n", NODES)
    + ")\nLINKS (\n"
    + _each(" L ( {} {} ) 0 0 ( 1 2 )\n", PAIRS)
    + ")\nDEMANDS (\n D ( 1 5 ) 1\n)\n",
    "m": "function mpc = five\nmpc.bus = [ % c\n"
    + _each("\t{}\t1;\n", NODES)
    + "];\nmpc.branch = [\n"
    + _each("{} {} 0 0 0 0 0 0 0 0 1;\n", PAIRS)
    + "4, 5, 0 0 0 0 0 ...\n 0 0 0 0;\n];\nsystem('never run');\n",
    "json": '{"multigraph": true, "nodes": ['
    + _each('{{"id": {}}},', NODES)[:-1]
    + '], "links": ['
    + _each('{{"source": {}, "target": {}}},', PAIRS)[:-1]
    + "]}",
    "csv": "source,target\n" + _each("{},{}\n", [*PAIRS, (5, 5)]),
}
