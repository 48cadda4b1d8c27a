"""SciPy's part in benches/solvers.ts. It reads a task as JSON and writes the answer as JSON.

With no `error` in the task, the answer is the reference solution. With one, it is the time that the fastest of SciPy's
methods takes to come that close to the reference.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from math import cos, tau
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

Rates = Callable[[float, np.ndarray, SimpleNamespace], Sequence[float] | np.ndarray]
CONTACTS = 1 / (1 + abs(np.subtract.outer(np.arange(25), np.arange(25))))


def sir(_: float, y: np.ndarray, p: SimpleNamespace) -> list[float]:
    s, i, _r = y.tolist()
    return [-p.beta * s * i, p.beta * s * i - p.gamma * i, p.gamma * i]


def rsv(_: float, y: np.ndarray, p: SimpleNamespace) -> list[float]:
    s, e, i_r, i_s, r = y.tolist()
    infections, onsets = p.beta * s * (i_r + i_s), e / p.eta
    return [
        p.b * p.N - infections - p.mu * s,
        infections - onsets - p.mu * e,
        p.p * onsets - (p.r_1 + p.mu) * i_r,
        (1 - p.p) * onsets - (p.r_2 + p.mu) * i_s,
        p.r_1 * i_r + p.r_2 * i_s - p.mu * r,
    ]


def siqrs(t: float, y: np.ndarray, p: SimpleNamespace) -> list[float]:
    s, i, q, r = y.tolist()
    infections = p.b_0 * (1 + p.b_1 * cos(tau * t + p.phi)) * s * i
    return [
        p.Lambda - infections - p.d * s + p.xi * r,
        infections - (p.gamma + p.delta + p.d + p.alpha_1) * i,
        p.delta * i - (p.epsilon + p.d + p.alpha_2) * q,
        p.gamma * i + p.epsilon * q - (p.d + p.xi) * r,
    ]


def information(t: float, y: np.ndarray, p: SimpleNamespace) -> list[float]:
    s, i, m = y.tolist()
    response = (p.d * m) ** p.h
    coverage = (1 - p.phi_0 - p.epsilon_1) * response / (response + 1)
    infections = p.beta_0 * (1 + p.beta_1 * cos(tau * t)) * s * i
    return [p.mu * (1 - p.phi_0 - coverage - s) - infections, infections - (p.nu + p.mu) * i, p.a * (p.w * i - m)]


def dengue(_: float, y: np.ndarray, p: SimpleNamespace) -> list[float]:
    a, m_s, m_e, m_i, h_s, h_e, h_i, h_r = y.tolist()
    m = m_s + m_e + m_i
    bitten, infections = p.b * p.beta_m * h_i / p.H * m_s, p.b * p.beta_h * m_i / m * h_s
    return [
        p.delta * (1 - a / p.C) * m - (p.gamma_m + p.mu_a) * a,
        p.f * p.gamma_m * a - bitten - p.mu_m * m_s,
        bitten - (p.theta_m + p.mu_m) * m_e,
        p.theta_m * m_e - p.mu_m * m_i,
        p.mu_h * p.H - infections - p.mu_h * h_s,
        infections - (p.theta_h + p.mu_h) * h_e,
        p.theta_h * h_e - (p.gamma_h + p.mu_h) * h_i,
        p.gamma_h * h_i - p.mu_h * h_r,
    ]


def ages(_: float, y: np.ndarray, p: SimpleNamespace) -> np.ndarray:
    s, e, i, r = y.reshape(-1, 4).T
    flows = np.array([p.omega * r, p.beta * s * (CONTACTS @ i), p.sigma * e, p.gamma * i, p.omega * r])
    return (flows[:-1] - flows[1:]).T.ravel()


EQUATIONS: dict[str, Rates] = {
    "sir": sir,
    "rsv-superspreading": rsv,
    "siqrs-bilinear": siqrs,
    "sir-information": information,
    "dengue-bello": dengue,
    "ages": ages,
}


def solve(task: dict[str, Any], method: str, relative: float, absolute: float) -> tuple[np.ndarray, float]:
    """The rows, and the milliseconds that they took."""
    times, arguments = np.linspace(*task["span"], task["points"]), (SimpleNamespace(**task["values"]),)
    start = time.perf_counter()
    rates = EQUATIONS[task["name"]]
    rows = solve_ivp(rates, task["span"], task["initial"], method, times, args=arguments, rtol=relative, atol=absolute)
    return rows.y.T, 1000 * (time.perf_counter() - start)


def fastest(task: dict[str, Any]) -> dict[str, Any]:
    reference = np.reshape(task["reference"], (task["points"], -1))
    size = np.maximum(abs(reference), task["floor"] * abs(reference).max(axis=0))
    results = []
    for method in ["LSODA", "DOP853", "Radau"]:
        for relative in np.logspace(-6, -13.5, 16):
            absolute = relative * size.min()
            rows, _ = solve(task, method, relative, absolute)
            if rows.shape == reference.shape and (abs(rows - reference) / size).max() <= task["error"]:
                results.append((min(solve(task, method, relative, absolute)[1] for _ in range(3)), method))
                break
    return dict(zip(["milliseconds", "method"], min(results, default=(None, None))))


def main() -> None:
    task = json.load(sys.stdin)
    print(json.dumps(fastest(task) if "error" in task else solve(task, "DOP853", 3e-14, 1e-22)[0].ravel().tolist()))


main()
