"""Writes textbook.json: reference trajectories of the catalogue's textbook models.

The equations and defaults are restated here and solved with SciPy, so the numbers owe nothing to Umbral's parser or
solvers. Run `python3 tests/reference/textbook.py` again after changing one of these models in both places.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from math import cos, pi
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

POINTS = 11

Rates = Callable[..., list[float]]
Jump = Callable[..., list[float]]


@dataclass(frozen=True)
class Switch:
    """From `time` on the run follows `rates`, after `jump` has been applied to the state."""

    time: float
    rates: Rates
    jump: Jump = lambda *state: list(state)


@dataclass(frozen=True)
class Model:
    name: str
    end: float
    initial: dict[str, float]
    infected: list[str]
    rates: Rates
    switches: list[Switch] = field(default_factory=list)


def si(t: float, s: float, i: float) -> list[float]:
    infections = 0.3 * s * i / 1000
    return [-infections, infections]


def sirs_closed(t: float, s: float, i: float, r: float) -> list[float]:
    infections, gamma, xi = 0.3 * s * i / 1000, 0.1, 1 / 180
    return [xi * r - infections, infections - gamma * i, gamma * i - xi * r]


def seir(t: float, s: float, e: float, i: float, r: float) -> list[float]:
    infections, sigma, gamma = 0.5 * s * i / 10_000, 0.2, 0.2
    return [-infections, infections - sigma * e, sigma * e - gamma * i, gamma * i]


def seird(t: float, s: float, e: float, i: float, r: float, d: float) -> list[float]:
    infections, sigma, gamma, alpha = 0.5 * s * i / (s + e + i + r), 0.2, 0.19, 0.01
    return [-infections, infections - sigma * e, sigma * e - (gamma + alpha) * i, gamma * i, alpha * i]


def sir_vaccination(t: float, s: float, i: float, r: float, v: float) -> list[float]:
    infections, mu, gamma, p = 60 * s * i, 0.02, 12, 0.5
    return [mu * (1 - p - s) - infections, infections - (gamma + mu) * i, gamma * i - mu * r, mu * (p - v)]


def sir_between_campaigns(t: float, s: float, i: float, r: float) -> list[float]:
    infections, mu, gamma = 60 * s * i, 0.02, 12
    return [mu * (1 - s) - infections, infections - (gamma + mu) * i, gamma * i - mu * r]


def campaign(s: float, i: float, r: float) -> list[float]:
    vaccinated = 0.3 * s
    return [s - vaccinated, i, r + vaccinated]


def ross_macdonald(t: float, people: float, mosquitoes: float) -> list[float]:
    m, a, b, c, r, mu = 2, 0.25, 0.2, 0.5, 0.02, 0.1
    return [m * a * b * mosquitoes * (1 - people) - r * people, a * c * people * (1 - mosquitoes) - mu * mosquitoes]


def measles(t: float, s: float, e: float, i: float, r: float) -> list[float]:
    infections, mu, sigma, gamma = 1800 * (1 + 0.2 * cos(2 * pi * t)) * s * i, 0.02, 35.84, 100
    return [mu * (1 - s) - infections, infections - (sigma + mu) * e, sigma * e - (gamma + mu) * i, gamma * i - mu * r]


def sir_with_contacts_cut_by(strength: float) -> Rates:
    def rates(t: float, s: float, i: float, r: float) -> list[float]:
        infections, gamma = (1 - strength) * 0.3 * s * i / 100_000, 0.1
        return [-infections, infections - gamma * i, gamma * i]

    return rates


def backward_bifurcation(t: float, i: float) -> list[float]:
    return [2.5 * i * (1 - i) - i - 2 * i / (1 + 10 * i)]


def boarding_school(t: float, s: float, i: float, r: float) -> list[float]:
    infections, gamma = s * i / 763, 0.5
    return [-infections, infections - gamma * i, gamma * i]


MODELS = [
    Model("si", 80, {"S": 999, "I": 1}, ["I"], si),
    Model("sirs-closed", 500, {"S": 999, "I": 1, "R": 0}, ["I"], sirs_closed),
    Model("seir", 160, {"S": 9990, "E": 0, "I": 10, "R": 0}, ["E", "I"], seir),
    Model("seird", 160, {"S": 9990, "E": 0, "I": 10, "R": 0, "D": 0}, ["E", "I"], seird),
    Model("sir-vaccination", 100, {"S": 0.2, "I": 0.0013, "R": 0.7987, "V": 0}, ["I"], sir_vaccination),
    Model(
        "sir-pulse-vaccination",
        50,
        {"S": 0.2, "I": 0.002, "R": 0.798},
        ["I"],
        sir_between_campaigns,
        [Switch(year, sir_between_campaigns, campaign) for year in range(10, 50, 3)],
    ),
    Model("ross-macdonald", 365, {"I_h": 0.01, "I_m": 0}, ["I_h", "I_m"], ross_macdonald),
    Model("measles-seasonal", 30, {"S": 0.06577, "E": 0.000694, "I": 0.000225, "R": 0.933311}, ["E", "I"], measles),
    Model(
        "sir-lockdown",
        300,
        {"S": 99_990, "I": 10, "R": 0},
        ["I"],
        sir_with_contacts_cut_by(0),
        [Switch(35, sir_with_contacts_cut_by(0.7)), Switch(95, sir_with_contacts_cut_by(0))],
    ),
    Model("backward-bifurcation", 50, {"I": 0.1}, ["I"], backward_bifurcation),
    Model("boarding-school", 13, {"S": 760, "I": 3, "R": 0}, ["I"], boarding_school),
]


def solve(model: Model) -> dict[str, list[float]]:
    """Stops at every row and every switch, so nothing is interpolated. A row holds the state after a switch."""
    row_times = {model.end * row / (POINTS - 1) for row in range(POINTS)}
    switches = {switch.time: switch for switch in model.switches}
    atol = [1e-100 if name in model.infected else 1e-15 for name in model.initial]
    now, state, rates = 0.0, list(model.initial.values()), model.rates
    rows = []
    for stop in sorted(row_times | switches.keys()):
        if stop > now:
            # SciPy's own first step divides by the tolerance, which is next to nothing for an empty compartment.
            run = solve_ivp(
                lambda t, y, f=rates: f(t, *y), (now, stop), state, "DOP853", rtol=1e-12, atol=atol, first_step=1e-6
            )
            if not run.success:
                raise RuntimeError(f"{model.name}: {run.message}")
            now, state = stop, list(run.y[:, -1])
        if switch := switches.get(stop):
            state, rates = switch.jump(*state), switch.rates
        if stop in row_times:
            rows.append(state)
    return {name: [float(f"{x:.10g}") for x in column] for name, column in zip(model.initial, np.transpose(rows))}


def main() -> None:
    cases = [
        {
            "command": "simulate",
            "model": model.name,
            "args": ["--points", str(POINTS)],
            "expect": {"relative": model.infected, "series": solve(model)},
        }
        for model in MODELS
    ]
    lines = ",\n".join(json.dumps(case) for case in cases)
    Path(__file__).with_suffix(".json").write_text(f"[\n{lines}\n]\n")


if __name__ == "__main__":
    main()
