"""Writes README.md from nbs/index.ipynb and its stored outputs. Unlike nbdev-readme, it needs no Quarto."""

import base64
import json
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
NOTICE = "<!-- Generated from nbs/index.ipynb by `make refresh`. -->"


def render() -> tuple[str, dict[str, bytes]]:
    """The README, and its figures by their paths."""
    parts = [NOTICE]
    figures = {}
    for cell in json.loads((ROOT / "nbs/index.ipynb").read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if source.startswith("#| hide"):
            continue
        if not source.startswith("#| echo: false"):
            parts.append(source if cell["cell_type"] == "markdown" else f"```python\n{source}\n```")
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "image/png" in data:
                path = f"images/readme-{len(figures) + 1}.png"
                figures[f"nbs/{path}"] = base64.b64decode("".join(data["image/png"]))
                parts.append(f"![The output of the example]({path})")
            elif "text/markdown" in data:
                parts.append("".join(data["text/markdown"]))
            elif output.get("name") == "stderr":  # a warning, without its place in the notebook
                parts += [f"```\n{text}\n```" for text in re.findall(r"\w+Warning: .*", "".join(output["text"]))]
            else:
                parts.append(f"```\n{''.join(output.get('text') or data['text/plain']).rstrip()}\n```")
    return re.sub(r"\]\((?!https?:|#)", "](nbs/", "\n\n".join(parts)) + "\n", figures


if __name__ == "__main__":
    text, pictures = render()
    (ROOT / "README.md").write_text(text, encoding="utf-8")
    for name, picture in pictures.items():
        (ROOT / name).write_bytes(picture)
