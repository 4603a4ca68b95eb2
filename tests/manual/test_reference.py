"""That what the manual names exists."""

import json
import re

from command_test import CommandTest
from manual import PAGES, ROOT


def text_of(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def anchors_in(page):
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)]


class Reference(CommandTest):
    def test_each_parameter_stands_beside_its_label(self):
        for tool in json.loads(self.command("--json-usage").stdout)["tools"]:
            page = text_of(tool["name"])
            tables = page + "".join(map(text_of, re.findall(r"\((\w+)\.md#parameters", page)))
            rows = [f"| `{each['name']}` | {each['label']} |"
                    for each in tool["parameters"] + tool["results"]]
            self.assertEqual([row for row in rows if row not in tables], [], tool["name"])

    def test_each_error_is_one_that_the_code_gives(self):
        code = "".join(file.read_text("utf-8") for file in ROOT.glob("plugin/**/*.cpp"))
        code = re.sub(r'"\s+"', "", code)
        rows = re.findall(r"^\| (?!The message)(.*?) \|", text_of("errors"), re.M)
        self.assertGreater(len(rows), 50)
        self.assertEqual([row for row in rows if row.replace("…", "{}") not in code], [])

    def test_each_link_leads_somewhere(self):
        for page in PAGES:
            links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
            for path, anchor in links:
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors_in(target), page.name)
