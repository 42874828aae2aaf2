import graphlib
import re

import pytest

from augviz.export.modules import WEB, module_script
from tests.support.command import call


@pytest.mark.parametrize("entry", ["offline.js", "linked.js"])
def test_each_module_comes_after_its_imports_and_no_file_name_is_left(entry):
    script = module_script(WEB / "hosts" / entry, None)
    modules = re.split(r"^const \$\d+ = ", script, flags=re.MULTILINE)[1:]
    assert script.isascii()  # whatever the encoding of the page that holds it
    assert len(modules) > 30 and "return $default" in modules[-1]
    for number, module in enumerate(modules):
        assert all(int(other) < number for other in re.findall(r"= \$(\d+);", module))
        code = re.sub(r"/\*.*?\*/", "", module, flags=re.DOTALL)
        assert not re.search(r'from\s+"|^(import|export)\b', code, re.MULTILINE)


def test_modules_that_import_each_other_are_refused_by_name(tmp_path):
    (tmp_path / "main.js").write_text('import { one } from "./main.js";\n')
    with pytest.raises(graphlib.CycleError, match=r"main\.js"):
        module_script(tmp_path / "main.js", None)


def test_no_template_literal_runs_over_lines_that_packing_would_change():
    for path in WEB.rglob("*.js"):
        for line in path.read_text(encoding="utf-8").splitlines():
            is_comment = line.lstrip().startswith(("*", "/*", "//"))
            code = line.replace("`]/", "")  # the end of a regular expression
            assert is_comment or code.count("`") % 2 == 0, (path, line)


@pytest.mark.slow
def test_the_saved_player_of_the_opening_sample_stays_small(tmp_path):
    call("export", "sample:tour", "-o", tmp_path / "tour.html")
    assert (tmp_path / "tour.html").stat().st_size < 600_000
