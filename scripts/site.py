"""Builds the documentation site into _docs and checks its links: `make docs`."""

import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from jupyter_server_mathjax.app import STATIC_ASSETS_PATH
from nbdev.quarto import refresh_quarto_yml
from nbdev.serve import proc_nbs

SITE = Path("_docs")
REMOTE_MATH = re.compile(r'<(?:link|script)[^>]*"https://[^"]*(?:katex|mathjax)[^>]*>(?:</script>)?')
# Quarto adds scripts for live widgets and for old browsers, and its theme adds a font. The pages use none of them.
REMOTE_EXTRAS = re.compile(
    r'<script src="https://[^"]*/(?:requirejs|jquery|polyfill)[^>]*></script>'
    r"|<script[^>]*>define\('jquery'.*?</script>"
    r'|@import ?(?:url\("?|")https://fonts\.[^")]*[")]+;'
)
# smalldocs ignores the README's filter, the widths (styles.css repeats them), nbdev's links to other formats, and its
# output-file. The last is harmless as long as no notebook's name starts with a number.
HARMLESS_WARNING = re.compile(r"readme\.lua|html\.grid|format-links|output-file")
MATH_SETTINGS = """<script>window.MathJax = {
  "HTML-CSS": {availableFonts: [], preferredFont: null, webFont: "STIX-Web", imageFont: null}, messageStyle: "none"
}</script>"""  # that copy of MathJax has only this font


class Page(HTMLParser):
    """The anchors and the links of one HTML file."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str] = set()
        self.links: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.anchors.update(value for name, value in attrs if name == "id" and value)
        self.links += [value for name, value in attrs if name in ("href", "src") and value]


def broken_links(site: Path) -> list[str]:
    """Links within the site that lead to no file, to no anchor, or to a notebook rather than its page."""
    pages = {path.resolve(): Page(path) for path in site.rglob("*.html")}
    broken = []
    for path, page in pages.items():
        for link in page.links:
            parts = urlsplit(link)
            if parts.scheme or parts.netloc:
                continue
            base = site if parts.path.startswith("/") else path.parent
            target = (base / unquote(parts.path).lstrip("/")).resolve() if parts.path else path
            target = target / "index.html" if target.is_dir() else target
            no_anchor = parts.fragment and target in pages and unquote(parts.fragment) not in pages[target].anchors
            if not target.exists() or target.suffix == ".ipynb" or no_anchor:
                broken.append(f"{path.relative_to(site.resolve())}: {link}")
    return broken


def bundle_math(site: Path) -> None:
    """Let the pages draw their formulas with a copy of MathJax inside the site, so that they need no network."""
    shutil.copytree(STATIC_ASSETS_PATH, site / "mathjax")
    for page in site.rglob("*.html"):
        text, n_tags = REMOTE_MATH.subn("", page.read_text(encoding="utf-8"))
        if n_tags:
            script = Path(os.path.relpath(site / "mathjax/MathJax.js", page.parent)).as_posix()
            tag = f'<script defer src="{script}?config=TeX-AMS-MML_HTMLorMML-full"></script>'
            page.write_text(text.replace("</head>", f"{MATH_SETTINGS}{tag}</head>"), encoding="utf-8")


def drop_remote_extras(site: Path) -> None:
    """Keep the pages from asking other servers for what they do not use."""
    for path in [*site.rglob("*.html"), *site.rglob("*.css")]:
        path.write_text(REMOTE_EXTRAS.sub("", path.read_text(encoding="utf-8")), encoding="utf-8")


def build() -> None:
    """Render the notebooks with their stored outputs."""
    shutil.rmtree(SITE, ignore_errors=True)
    refresh_quarto_yml()
    processed = proc_nbs(force=True)  # nbdev-docs would do the same, but downloads Quarto where it is missing
    command = ["quarto" if shutil.which("quarto") else "smalldocs", "render", str(processed)]
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    lines = done.stderr.splitlines(keepends=True)
    sys.stderr.writelines(line for line in lines if not HARMLESS_WARNING.search(line))
    done.check_returncode()
    shutil.move(processed / SITE.name, SITE)
    drop_remote_extras(SITE)
    bundle_math(SITE)


if __name__ == "__main__":
    build()
    if broken := broken_links(SITE):
        sys.exit("Broken links:\n" + "\n".join(broken))
    print(f"Built {len(list(SITE.rglob('*.html')))} pages in {SITE}, with no broken link.")
