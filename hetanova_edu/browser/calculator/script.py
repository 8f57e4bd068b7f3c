"""Put the calculator's script together, with its form, its example and its limits."""

import json
from pathlib import Path

from hetanova_edu.browser.calculator import limits
from hetanova_edu.datasets import chicks
from hetanova_edu.explore.views import asset

HERE = Path(__file__).resolve().parent


def script() -> str:
    """Return the script that fills the element whose id is ``calculator``."""
    given = {
        "markup": (HERE / "form.html").read_text(encoding="utf-8"),
        "example": chicks().to_csv(sep="\t", index=False, lineterminator="\n"),
        "mostBytes": limits.MOST_BYTES,
        "tooLarge": limits.TOO_LARGE,
        "notText": limits.NOT_TEXT,
    }
    own = (HERE / "calculator.js").read_text(encoding="utf-8")
    start = f'startCalculator(document.getElementById("calculator"), {json.dumps(given)});'
    return f"(() => {{\n{asset('draw.js')}\n{own}\n{start}\n}})();\n"


def style() -> str:
    """Return the calculator's style sheet."""
    return (HERE / "calculator.css").read_text(encoding="utf-8")
