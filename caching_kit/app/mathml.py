"""Formulas as MathML, which a browser sets without any script.

latex2mathml does the conversion. The rest brings its result closer to TeX's: browsers space some
signs differently, and have no aligned equations or equation numbers of their own.
"""

import functools
import html
import itertools
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_CODE_OR_FORMULA = re.compile(r"<(pre|code)\b.*?</\1>|\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)
_LINES = re.compile(r"\s*\\begin\{(aligned|gathered)\}(.*)\\end\{\1\}\s*", re.DOTALL)
_FUNCTIONS = {"ln", "log", "exp", "min", "max", "lim", "Pr"}
_TIGHT = set("/|!()[]{}.")
_BEFORE_A_SIGN = set("([{,=<>≤≥≈→×·+−/")
_SCRIPTS = ("msub", "msup", "msubsup", "munder", "munderover")


def typeset(markup: str) -> str:
    """HTML with its $…$ and $$…$$ formulas converted. Code is left alone."""

    def convert(found: re.Match[str]) -> str:
        latex = found[2] or found[3]
        return formula(html.unescape(latex), display=bool(found[2])) if latex else found[0]

    return keep_punctuation(_CODE_OR_FORMULA.sub(convert, markup)) if "$" in markup else markup


def keep_punctuation(markup: str) -> str:
    """A line may break after a formula, which would strand the comma that follows it."""
    return re.sub(r"</math></span>([.,;:?)]+|-th)", r"</math>\1</span>", markup)


@functools.lru_cache(maxsize=4096)
def formula(latex: str, *, display: bool) -> str:
    """One formula, in a line of text or on a line of its own."""
    latex, number = re.fullmatch(r"(.*?)(?:\\tag\{(\w+)\}\s*)?", latex, re.DOTALL).groups()  # type: ignore[union-attr]
    math = Element("math", {"display": "block"} if display else {})
    try:
        lines = _LINES.fullmatch(latex)
        math.append(_table(lines[1], lines[2]) if lines else _row(latex, display))
    except Exception:  # latex2mathml's errors have no common base
        return f'<code class="ck-error">{html.escape(latex)}</code>'
    text = ElementTree.tostring(math, encoding="unicode", short_empty_elements=False)
    if not display:
        return f'<span class="ck-math">{text}</span>'
    label = f'<span class="ck-number">({number})</span>' if number else ""
    # On a narrow screen it may scroll, and without scripts nothing else would let a keyboard in.
    return f'<span class="ck-display" tabindex="0">{text}{label}</span>'


def _table(kind: str, body: str) -> Element:
    table = Element("mtable", {"displaystyle": "true", "class": f"ck-{kind}"})
    for line in re.split(r"\\\\(?:\[\w+\])?", body):
        row = ElementTree.SubElement(table, "mtr")
        for column, cell in enumerate(line.split("&")):
            content = _row(cell, True) if cell.strip() else Element("mrow")
            if column:
                content.insert(
                    0, Element("mi")
                )  # so that a leading = is spaced as between two sides
            ElementTree.SubElement(row, "mtd").append(content)
    return table


def _row(latex: str, display: bool) -> Element:
    latex = latex.replace(r"\mathrm{", r"\text{")  # or a single letter would stay italic
    (row,) = convert_to_element(latex, display="block" if display else "inline")
    for node in row.iter():
        node.text = html.unescape(node.text or "")  # it holds entities, as text
    _tidy(row, display)
    return row


def _tidy(node: Element, display: bool) -> None:
    text = node.text or ""
    if node.tag == "mo" and (text.isalpha() or text == "…"):
        node.tag = "mi"
    if node.tag == "mi" and (len(text) > 1 or "Α" <= text <= "Ω"):
        node.set("mathvariant", "normal")
    if node.tag == "mo" and text in _TIGHT:
        node.attrib |= {"lspace": "0", "rspace": "0"}
    if node.tag == "mo" and text == "·":
        node.text = "⋅"
    if node.tag == "msup" and node[1].text == "′":
        node.tag = "mrow"  # the font's prime is small and raised already
    if node.tag == "mover" and node[1].text == "¯":  # the font's bar does not stretch
        node.tag, node.attrib["class"] = "mrow", "ck-bar"
        node.remove(node[1])
    if node.tag == "msub" and node[0].text in ("lim", "min", "max") and display:
        node.tag = "munder"
    for script in node[1:] if node.tag in _SCRIPTS else ():
        for sign in script.iter("mo"):  # TeX puts no space round a sign in a script
            sign.attrib |= {"lspace": "0", "rspace": "0"}
    for child in node:
        _tidy(child, display and node.tag in ("mrow", "mstyle"))
    if node.tag == "mrow":
        _space(node)


def _space(row: Element) -> None:
    if [child.text for child in row] == [","]:  # as in 1{,}000
        row[0].attrib |= {"lspace": "0", "rspace": "0"}
    for left, right in itertools.pairwise(list(row)):
        if right.text in ("−", "+") and left.text in _BEFORE_A_SIGN:
            right.set("form", "prefix")
        after_name = _head(left) in _FUNCTIONS and _head(right) not in ("(", "[")
        before_name = _head(right) in _FUNCTIONS and left.text not in _BEFORE_A_SIGN
        if (after_name or before_name) and "mspace" not in (left.tag, right.tag):
            row.insert(list(row).index(right), Element("mspace", {"width": "0.167em"}))


def _head(node: Element) -> str | None:
    """The sign or the name that carries any scripts, or the bracket that opens a group."""
    if node.tag in _SCRIPTS:
        return _head(node[0])
    if node.tag == "mrow" and len(node) and _head(node[0]) in ("(", "["):
        return _head(node[0])
    return node.text
