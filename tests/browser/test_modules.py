"""Packed modules run in the browser, and keep their text."""

from playwright.sync_api import expect

from augviz.export.modules import module_script

MODULES = {
    "main.js": """
import { greet } from "./lib/greet.js";
import {
  bump,
  count as counted,
} from "./lib/counter.js";
// import { no } from "./no.js";
const quoted = 'import { no } from "./no.js";';
export default function (parent, data) {
  bump();
  parent.append(Object.assign(document.createElement("p"), {
    textContent: [greet(), counted(), quoted, "</script><!--", data].join("|"),
  }));
}""",
    "lib/greet.js": """
import { bump } from "../lib/counter.js";
export const greet = () => (bump(), "é東");""",
    "lib/counter.js": """
let quoted = 0; // each module has its own names
export const count = () => quoted;
export function bump() { quoted++; }""",
}
SHOWN = 'é東|2|import { no } from "./no.js";|</script><!--|'


def test_each_script_on_a_page_gets_one_copy_of_each_module(open_export, tmp_path):
    (tmp_path / "lib").mkdir()
    for name, source in MODULES.items():
        (tmp_path / name).write_text(source, encoding="utf-8")
    copies = [
        f"<div>{module_script(tmp_path / 'main.js', name)}</div>"
        for name in ("one", "two")
    ]
    page = open_export("".join(copies)).page
    expect(page.locator("p")).to_have_text([SHOWN + "one", SHOWN + "two"])
