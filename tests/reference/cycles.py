"""Prints the values that tests/native/{seasons,orbits,branches}.rs take from SciPy: `python3 cycles.py`."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.optimize import brentq

Field = Callable[[float, np.ndarray], list[float]]


def run(field: Field, start: list[float], end: float, **more: object) -> object:
    return solve_ivp(field, (0, end), start, method="DOP853", rtol=1e-12, atol=1e-14, **more)


def radius(matrix: np.ndarray) -> float:
    return float(max(abs(np.linalg.eigvals(matrix))))


def term_time() -> float:
    """SEIR with transmission 400 for 0.7 of the year and 50 for the rest."""

    def growth(r0: float) -> float:
        term, holiday = (np.array([[-40.02, beta / r0], [40, -70.02]]) for beta in (400, 50))
        return np.log(radius(expm(0.3 * holiday) @ expm(0.7 * term)))

    return brentq(growth, 1, 10, xtol=1e-14)


def seasonal_vectors() -> float:
    """Ross-Macdonald with mosquitoes born in a season, so that the disease-free state moves."""

    def mosquitoes(t: float) -> float:
        w = 2 * np.pi / 365
        return 20 / 0.1 + 20 * 0.9 * (0.1 * np.cos(w * t) + w * np.sin(w * t)) / (0.1**2 + w**2)

    def growth(r0: float) -> float:
        def field(t: float, w: np.ndarray) -> list[float]:
            slopes = np.array([[-0.05, 0.15 / r0], [0.2 * mosquitoes(t) / 1000 / r0, -0.1]])
            return list((slopes @ w.reshape(2, 2)).ravel())

        return np.log(radius(run(field, [1, 0, 0, 1], 365).y[:, -1].reshape(2, 2)))

    return brentq(growth, 0.8, 2, xtol=1e-14)


def van_der_pol() -> tuple[float, float, float]:
    """The period, the peak and the multiplier, by Liouville's formula, at mu = 1."""

    def field(_: float, u: np.ndarray) -> list[float]:
        return [u[1], (1 - u[0] ** 2) * u[1] - u[0], 1 - u[0] ** 2]

    def peak(_: float, u: np.ndarray) -> float:
        return u[1]

    peak.direction = -1
    found = run(field, [2, 0, 0], 80, events=peak)
    times, states = found.t_events[0], found.y_events[0]
    return times[-1] - times[-2], states[-1][0], np.exp(states[-1][2] - states[-2][2])


print("term time", term_time())
print("seasonal vectors", seasonal_vectors())
print("van der Pol", *van_der_pol())
