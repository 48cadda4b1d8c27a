"""Prints the values that tests/native/fit.rs takes from SciPy, for the boarding school: `python3 fits.py`."""

from collections.abc import Callable

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize, minimize_scalar

IN_BED = np.array([3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4])


def infectious(beta: float, gamma: float) -> np.ndarray:
    def rates(_: float, y: np.ndarray) -> list[float]:
        return [-beta * y[0] * y[1] / 763, beta * y[0] * y[1] / 763 - gamma * y[1]]

    return solve_ivp(rates, (0, 13), [760, 3], "DOP853", np.arange(14), rtol=1e-12, atol=1e-12).y[1]


def squares(beta: float, gamma: float) -> float:
    return float(np.sum((IN_BED - infectious(beta, gamma)) ** 2))


def negative_binomial(beta: float, gamma: float, size: float) -> float:
    return -2 * stats.nbinom.logpmf(IN_BED, size, size / (size + infectious(beta, gamma))).sum()


LOSSES: dict[str, tuple[Callable[..., float], list[float]]] = {
    "squares": (squares, [1.7, 0.45]),
    "log": (lambda beta, gamma: np.sum(np.log(IN_BED / infectious(beta, gamma)) ** 2), [1.7, 0.45]),
    "poisson": (lambda beta, gamma: -2 * stats.poisson.logpmf(IN_BED, infectious(beta, gamma)).sum(), [1.7, 0.45]),
    "negative-binomial": (negative_binomial, [1.7, 0.45, 10]),
}


def main() -> None:
    best = {}
    for name, (loss, start) in LOSSES.items():
        best[name] = minimize(lambda x, f=loss: f(*x), start, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-10})
        print(name, best[name].x, best[name].fun)
    edge = best["squares"].fun * (1 + stats.f.ppf(0.95, 1, 12) / 12)

    def excess(beta: float) -> float:
        return minimize_scalar(lambda gamma: squares(beta, gamma), (0.4, 0.5)).fun - edge

    print("profile of beta", brentq(excess, 1.5, 1.7), brentq(excess, 1.7, 1.9))


if __name__ == "__main__":
    main()
