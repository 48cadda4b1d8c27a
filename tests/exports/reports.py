"""Compiles exported reports with pdfLaTeX, and reads the result back.

Usage: reports.py UMBRAL [MODEL...]
"""

import re
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path

UMBRAL = sys.argv[1]
AWKWARD = ["hostile", "wide", "names", "functions", "events", "map"]
OWN = [str(Path(__file__).parent / f"models/{name}.umbral") for name in AWKWARD]
CATALOGUE = ["sir", "boarding-school", "dengue-bello", "siqrs-bilinear", "linear-jordan", "sir-two-patches"]
HEADINGS = {"en": "Parameters and initial values", "es": "Parámetros y valores iniciales"}
# Points by which a line may pass the margin unseen.
SLACK = 2


def run(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=900)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {done.stdout[-700:]}{done.stderr[-300:]}")
    return done.stdout


def check(model, language, folder):
    export = [UMBRAL, "export", model, "--lang", language, "--format"]
    Path(folder, "report.tex").write_text(run(*export, "latex"), encoding="utf-8")
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex", folder=folder)
    log = Path(folder, "report.log").read_text(errors="replace")
    faults = [found[0] for found in re.finditer(r"Overfull \\[hv]box \(([\d.]+)pt.*", log) if float(found[1]) > SLACK]
    faults += re.findall(r"Missing character.*", log)
    text = "".join(run("pdftotext", "-nopgbrk", "-layout", "report.pdf", "-", folder=folder).split())
    wanted = [HEADINGS[language], run(UMBRAL, "link", model, "--lang", language)[:60]]
    if Path(model).stem == "hostile":
        wanted += [r"\input{/nonexistent} $x_1^2$ 100% & #1", r"\end{document}", "[U+75C5]"]
    faults += [f"lacks {words}" for words in wanted if "".join(words.split()) not in text]
    pictures = [run(*export, "svg"), *re.findall(r"<svg.*?</svg>", run(*export, "html"), re.S)]
    faults += [f"an SVG has {tag.tag}" for svg in pictures for tag in xml.fromstring(svg).iter() if "script" in tag.tag]
    if faults:
        raise RuntimeError("; ".join(faults[:5]))


failures = 0
for model in sys.argv[2:] or CATALOGUE + OWN:
    for language in HEADINGS:
        verdict = "compiles"
        try:
            with tempfile.TemporaryDirectory() as folder:
                check(model, language, folder)
        except (RuntimeError, xml.ParseError, subprocess.TimeoutExpired) as reason:
            failures += 1
            verdict = f"FAILED {reason}"
        print(language, Path(model).stem, verdict, flush=True)
sys.exit(failures > 0)
