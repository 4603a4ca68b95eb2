"""Writes the README and the docs as HTML, for the Help button: render_manual.py ROOT FOLDER"""

import html
import re
import shutil
import sys
from pathlib import Path

import markdown

STYLE = """
body { font: 16px/1.5 sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em; color: #222 }
table { border-collapse: collapse }
td, th { border: 1px solid #ccc; padding: .3em .6em; text-align: left; vertical-align: top }
pre { background: #f4f4f4; padding: .8em; overflow-x: auto }
img { max-width: 100% }
"""


def relink(link: "re.Match[str]") -> str:
    """A link to a file that is not shipped becomes plain text."""
    mark, text, target = link.groups()
    target = target.replace("docs/", "").replace("../README.md", "index.md")
    path = target.split("#")[0]
    if path.startswith("..") or path in ("DEVELOPERS.md", "LICENSE"):
        return text
    return f"{mark}[{text}]({target.replace('.md', '.html')})"


def render(page: Path) -> str:
    text = re.sub(r"(!?)\[([^\]]*)\]\(([^)]+)\)", relink, page.read_text(encoding="utf-8"))
    title = html.escape(text.splitlines()[0].lstrip("# ").replace("`", ""))
    body = markdown.markdown(text, extensions=["tables", "fenced_code", "toc"])
    # A table's cell writes a bar with a backslash, which the renderer leaves inside code.
    body = body.replace("\\|", "|")
    return (f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
            f'<style>{STYLE}</style><nav><a href="index.html">Convex Cover</a></nav>{body}</html>')


def main(root: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(root / "docs/images", folder / "images")
    for page in (*root.glob("docs/*.md"), root / "README.md"):
        name = "index" if page.stem == "README" else page.stem
        (folder / f"{name}.html").write_text(render(page), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
