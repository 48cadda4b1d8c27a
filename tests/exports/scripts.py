"""Runs exported scripts under the real interpreters, and compares each table with that of `umbral simulate`.

Usage: scripts.py UMBRAL [WORD...], where the words choose cases by name or by format.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

UMBRAL, WORDS = sys.argv[1], sys.argv[2:]
TESTS = Path(__file__).parent.parent
INTERPRETERS = {
    "python": [sys.executable, "run.py"],
    "r": ["Rscript", "run.R"],
    "matlab": ["octave-cli", "--quiet", "--no-init-file", "run_model.m"],
}
AGREEMENT = 1e-4
# A value under this share of its column's peak is compared as if it were that large, except in these troughs.
NEGLIGIBLE = 1e-7
TROUGHS = {"deep-trough": ["I"], "trough": ["E", "I"], "prey": ["x", "y"]}


def run(command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=900)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {done.stderr[-600:]}")
    return done.stdout


def cases():
    for line in run([UMBRAL, "list"]).splitlines():
        yield [line.split()[0]]
    for folder in ["reference/traps", "exports/models"]:
        yield from ([str(path)] for path in sorted((TESTS / folder).glob("*.umbral")))
    yield ["sir", "--set", "beta=0.002", "--set", "I(0)=5", "--to", "37.5", "--points", "2"]
    yield ["sir", "--to", "0"]
    yield ["measles-seasonal", "--set", "beta_0=90", "--to", "1"]
    yield ["boarding-school", "--set", "S(0)=500", "--lang", "es"]
    yield [str(TESTS / "exports/models/map.umbral"), "--points", "101"]


def worst_error(expected, found, relative):
    expected, found = ([line.split(",") for line in table.splitlines()] for table in (expected, found))
    if expected[0] != found[0] or [len(row) for row in expected] != [len(row) for row in found]:
        raise RuntimeError(f"another header or shape: {found[:2]}, {len(found)} lines")
    worst = (0.0, "")
    for column, name in enumerate(expected[0]):
        pairs = [(float(ours[column]), float(theirs[column])) for ours, theirs in zip(expected[1:], found[1:])]
        peak = max((abs(ours) for ours, _ in pairs if math.isfinite(ours)), default=0)
        floor = 1e-300 if name in relative else max(NEGLIGIBLE * peak, 1e-300)
        for row, (ours, theirs) in enumerate(pairs, 1):
            if math.isfinite(ours) and math.isfinite(theirs):
                error = abs(ours - theirs) / max(abs(ours), floor)
            else:
                error = 0.0 if str(ours) == str(theirs) else math.inf
            worst = max(worst, (error, f"{name} at t = {expected[row][0]}: {theirs} for {ours}"))
    return worst


def check(arguments, form):
    with tempfile.TemporaryDirectory() as folder:
        script = run([UMBRAL, "export", *arguments, "--format", form])
        Path(folder, INTERPRETERS[form][-1]).write_text(script, encoding="utf-8")
        found = run(INTERPRETERS[form], folder)
    error, place = worst_error(run([UMBRAL, "simulate", *arguments]), found, TROUGHS.get(Path(arguments[0]).stem, []))
    if error > AGREEMENT:
        raise RuntimeError(place)
    return error


errors, failures = [], 0
for arguments in cases():
    name = Path(arguments[0]).stem
    for form in (form for form in INTERPRETERS if not WORDS or name in WORDS or form in WORDS):
        try:
            errors.append(check(arguments, form))
            verdict = f"{errors[-1]:.0e}"
        except (RuntimeError, ValueError, IndexError, subprocess.TimeoutExpired) as reason:
            failures += 1
            verdict = f"FAILED {reason}"
        print(form.ljust(7), name, *arguments[1:], verdict, flush=True)
print(f"{len(errors)} scripts agree, at worst to {max(errors, default=0):.0e}; {failures} failed")
sys.exit(failures > 0 or not errors)
