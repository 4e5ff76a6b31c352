"""A notebook as one HTML file, which asks the network for nothing."""

import base64
import re
from functools import cache
from html import escape
from pathlib import Path

import ziamath
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from pages.recording import MIME_TYPE
from tspkit.widgets._screen import view

HERE = Path(__file__).parent
_CODE_STYLE = HtmlFormatter().get_style_defs(".highlight")
_FORMULA_SIZE = 18  # pixels, in the formula's own drawing. The page scales it with its text


@cache
def formula(tex: str, is_inline: bool) -> str:
    plain = re.sub(r"\\[bB]ig(?=\\[{}])", "", tex)  # ziamath would draw the backslash
    svg = ziamath.Latex(plain.strip(), size=_FORMULA_SIZE, inline=is_inline).svg()
    _, top, width, height = map(float, re.findall('viewBox="(.*?)"', svg)[0].split())
    em = 1.12 / _FORMULA_SIZE  # its font has small letters
    look = f"width: {width * em:.3f}em; vertical-align: {-(top + height) * em:.3f}em"
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img class="formula" alt="{escape(tex)}" style="{look}" src="{source}">'


class Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return formula(body, is_inline=True)

    def block_math(self, body: str) -> str:
        return f'<span class="display">{formula(body, is_inline=False)}</span>'

    def heading(self, text: str, level: int, **_: object) -> str:
        slug = re.sub(r"<.*?>|&\w+;|[^\w -]", "", text).lower().replace(" ", "-")  # as on GitHub
        return f'<h{level} id="{slug}">{text}</h{level}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        page = url if "://" in url else re.sub(r"\.(ipynb|md)\b", ".html", url)
        return super().link(text, page, title)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return text if "://" in url else super().image(text, url, title)


def prose(text: str) -> str:
    return MarkdownWithMath(renderer=Renderer(escape=False)).render(text)


def output_html(output: NotebookNode) -> str:
    data = output.get("data") or {"text/plain": output.text}
    if MIME_TYPE in data:
        recording = f'<script type="{MIME_TYPE}">{data[MIME_TYPE]}</script>'
        return f'<div class="tspkit-widget">{recording}</div>'
    if "image/png" in data:
        return f'<img alt="A figure" src="data:image/png;base64,{data["image/png"]}">'
    if "text/markdown" in data:
        return prose(data["text/markdown"])
    return data.get("text/html") or f"<pre>{escape(data['text/plain'])}</pre>"


def cell_html(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return prose(cell.source)
    is_drawing = "drawing" in cell.metadata.get("tags", [])
    code = "" if is_drawing else highlight(cell.source, PythonLexer(), HtmlFormatter())
    return code + "".join(f'<div class="output">{output_html(each)}</div>' for each in cell.outputs)


def sections(cells: list[NotebookNode]) -> str:
    """Return a section for each slide. What the slides skip is marked, and stays on the page."""
    slides: list[str] = []
    for cell in cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind in ("slide", "subslide") or not slides:
            slides.append("")
        slides[-1] += f'<div class="{"skip" if kind == "skip" else "cell"}">{cell_html(cell)}</div>'
    return "\n".join(f"<section>{slide}</section>" for slide in slides)


def scripts() -> str:
    """Return the widgets' own scripts, and then those that stand in for JupyterLab."""
    modules = [
        view.LiveView._esm.replace("export default", "globalThis.picture ="),
        view._Player._esm.replace("export default", "globalThis.player ="),
        *((HERE / name).read_text("utf-8") for name in ("controls.js", "slides.js")),
    ]
    return "".join(f'<script type="module">{module}</script>' for module in modules)


def page(cells: list[NotebookNode], home: str) -> str:
    """`home` is the address of the site's first page. A notebook has more than one cell."""
    title = cells[0].source.splitlines()[0].lstrip("# ").replace("\\", "")
    styles = view._STYLE, (HERE / "page.css").read_text("utf-8"), _CODE_STYLE
    is_notebook = len(cells) > 1
    slides = '<a href="#slide-1">Slides</a>' if "slideshow" in cells[0].metadata else ""
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{"".join(styles)}</style>
<nav><a href="{home}">The course</a> {slides}</nav>
<main>{sections(cells)}</main>
{scripts() if is_notebook else ""}
</html>
"""
