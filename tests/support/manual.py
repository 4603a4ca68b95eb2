"""The manual's examples. A block of text says what the block of code before it prints."""

import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]


@dataclass
class Example:
    language: str
    code: str
    printed: str = ""

    def suite(self, page):
        """The folder of the tests that have what it needs."""
        return ("verbs" if self.code.startswith("gdal ") else
                "wheel" if page.name == "python.md" else
                "end_to_end" if page.name == "library.md" or self.code.startswith("scripts/") else
                "manual")


def examples_in(page):
    found = []
    for language, text in re.findall(r"```(\w*)\n(.*?)```", page.read_text("utf-8"), re.S):
        if language == "text":
            assert not found[-1].printed, f"{page.name} shows an output with no example"
            found[-1].printed = text
        else:
            found.append(Example(language, text))
    return found


def follow(test, page, suite, preamble="", **options):
    """Runs that suite's examples of the page in order, in the working folder. Returns how many."""
    shutil.copytree(ROOT / "resources", "resources", dirs_exist_ok=True)
    examples = [each for each in examples_in(page) if each.suite(page) == suite]
    python = ""
    for example in examples:
        python += example.code if example.language == "python" else ""
        words = {"sh": ["bash", "-eo", "pipefail", "-c", f"{preamble}\n{example.code}"],
                 "python": [sys.executable, "-c", python]}[example.language]
        done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=600, **options)
        printed = " ".join((done.stderr + done.stdout).split())
        test.assertEqual(done.returncode, 0, printed)
        test.assertTrue(example.printed, f"{page.name} shows no output of {example.code}")
        for line in example.printed.splitlines():
            test.assertRegex(printed, rf"(?<!\w){re.escape(' '.join(line.split()))}(?!\w)")
    return len(examples)
