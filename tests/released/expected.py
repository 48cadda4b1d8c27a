"""Writes the released links and scenario files, and what each file here must hold and give. It never runs Umbral.

A case's JSON has `opens`, all that the link or scenario holds; `says`, what a model states besides its equations; and
`results`, each a command with part of its output. A file that exists is left as it is.
"""

import base64
import json
import zlib
from pathlib import Path
from urllib.parse import quote

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import curve_fit
from scipy.stats import t as student

HERE = Path(__file__).parent


def write(name, text):
    if not (HERE / name).exists():
        (HERE / name).write_text(text + "\n", encoding="utf-8")


def case(name, results, text=None, **parts):
    if text:
        write(name, text)
    expected = json.dumps({**parts, "results": results}, ensure_ascii=False, default=lambda array: array.tolist())
    write(name.rsplit(".", 1)[0] + ".json", expected)


def result(command, output, tolerance=1e-7):
    return {"command": command, "output": output, "tolerance": tolerance}


def table(times, **columns):
    return result(f"simulate --points {len(times)}", {"t": times, **columns})


def solved(names, rates, initial, times):
    run = solve_ivp(lambda t, y: rates(*y), times[[0, -1]], initial, "DOP853", times, rtol=1e-13, atol=1e-16)
    return table(times, **dict(zip(names, run.y)))


def fitted(names, curve, times, values, guess):
    best, covariance = curve_fit(curve, times, values, guess, xtol=1e-14, ftol=1e-14)
    margins = student.ppf(0.975, len(times) - len(best)) * np.sqrt(np.diag(covariance))
    estimates = {name: {"value": x, "low": x - m, "high": x + m} for name, x, m in zip(names, best, margins)}
    return result("fit --json", {"parameters": estimates, "sse": sum((curve(times, *best) - values) ** 2)}, 1e-4)


def packed(text):
    return "1." + base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def compact(scenario):
    return json.dumps(scenario, ensure_ascii=False, separators=(",", ":"))


def by_hand(settings):
    return "&".join(f"{key}={quote(str(value), safe='(),:;=*/')}" for key, value in settings.items())


def models():
    mu, beta, gamma, eta = 0.02, 0.15, 0.2, 0.05

    def relapse(S, I, R):
        return [mu - beta * S * I - mu * S, beta * S * I + eta * R - (gamma + mu) * I, gamma * I - (eta + mu) * R]

    S = (mu + gamma - eta * gamma / (mu + eta)) / beta
    I = mu * (1 - S) / (beta * S)
    endemic = {"state": {"S": S, "I": I, "R": gamma * I / (mu + eta)}, "stability": "stable"}
    analysis = {
        "r0": (beta + eta * gamma / (mu + eta)) / (mu + gamma),
        "equilibria": [{"state": {"S": 1, "I": 0, "R": 0}, "stability": "unstable"}, endemic],
        "conditions": [{"holds": True}],
        "lyapunov": [{"verdict": "none-found"}],
    }
    none = ["", ""]
    says = {
        "title": ["Relapse", "Recaída"],
        "about": ["The recovered fall ill again.", "Los recuperados vuelven a enfermar."],
        "credit": ["Tudor, 1990"] * 2,
        "notes": [["The values are illustrative.", "Los valores son ilustrativos."], ["A second note."] * 2],
        "family": "classic",
        "unit": "weeks",
        "infected": ["I", "R"],
        "region": ["S + I + R <= 1"],
        "annotations": {
            "beta": [["Transmission rate", "Tasa de transmisión"], ["per week", "por semana"], [0, 1, False]],
            "mu": [none, none, [1e-4, 1, True]],
            "eta": [none, none, [0, 1, True]],
        },
        "plot": ["I", "N"],
        "plane": ["S", "R"],
        "vary": ["eta", "beta"],
        "free": ["gamma", "I"],
        "uncertain": ["beta", "eta"],
        "noise": ["beta"],
        "scenarios": [
            [["As given", "Tal cual"], {}, []],
            [["No relapse"] * 2, {"eta": 0, "t.start": 0, "t.end": 80}, [["As given", {}], ["sir-vital", {"mu": 0.01}]]],
        ],
    }
    run = solved("SIR", relapse, [0.99, 0.01, 0], np.linspace(0, 40, 5))
    case("described.umbral", [run, result("analyze --json", analysis)], says=says)

    t, level = np.linspace(0, 100, 11), 1 - 0.4 / 0.7
    run = table(t, I=level / (1 + (level / 0.1 - 1) * np.exp(-0.3 * t)))
    case("transition.umbral", [run, result("analyze --json", {"r0": 0.6 / (0.4 - 0.1)})])

    X, V, k, rows = 100, 0, 0.1, []
    for t in np.arange(0, 10.5, 0.5):
        k = 0.2 if t == 1.5 else k
        X, k = (X + 10, 2 * k) if t in (2.5, 8.5) else (X, k)
        X, V = (0.75 * X, V + 0.25 * X) if t in (3.5, 5.5) else (X, V)
        rows.append((t, X, V))
        X *= np.exp(-k / 2)
    t, X, V = np.array(rows).T
    case("events.umbral", [table(t, X=X, V=V)], says={"unit": "days", "infected": []})

    def printed(S, E, I, R):
        new = 0.9 * S * I / (1 + 0.1 * I**2 / 1000) / 1000
        return [-new, new - E / 3, E / 3 - 0.26 * I, 0.26 * I]

    case("printed.umbral", [solved("SEIR", printed, [995, 5, 0, 0], np.linspace(0, 30, 4))])

    x = np.linspace(0.25, 3.25, 4)
    functions = table(
        x,
        f_exp=np.exp(x) + 2 * np.exp(-x),
        f_ln=np.log(x) + 2 * np.log(x + 1),
        f_bases=np.log10(x) + 2 * np.log2(x),
        f_powers=np.sqrt(x) + x**3 - x**2 + 2 ** (x**2),
        f_signs=abs(1 - x) + 2 * np.sign(1 - x) + 4 * (x >= 2),
        f_extremes=np.minimum(x, 2) + 2 * np.maximum(x, 1),
        f_whole=np.floor(x) + 10 * np.ceil(x) + 100 * np.floor(x + 0.5) + 3000 + np.mod(-x, 2),
        f_waves=np.sin(np.pi * x) + 2 * np.cos(x) + 3 * np.tan(x) + 4 * np.sin(x),
        f_inverse=np.arcsin(x / 4) + 2 * np.arccos(x / 4) + 4 * np.arctan(x) + 8 * np.arctan(2 * x),
        f_hyperbolic=np.sinh(x) + 2 * np.cosh(x) + 4 * np.tanh(x),
        f_tests=[12, 9, 11, 8],
        f_start=4 * x,
    )
    case("functions.umbral", [functions])

    t = np.linspace(0, 12, 13)
    case("map.umbral", [table(t, X=200 / (1 + 19 * 1.5**-t))], says={"unit": "months"})

    t, w = np.linspace(0, 8, 9), np.pi / 2
    run = table(t, x=2 * (np.cos(w * t) + w * np.sin(w * t) - np.exp(-t)) / (1 + w**2))
    orbit = {"period": 4, "state": {"x": 2 / (1 + w**2)}, "multipliers": [[np.exp(-4), 0]], "stable": True}
    says = {"unit": "years", "signed": ["x"], "has_period": True}
    case("forced.umbral", [run, result("orbit --json", orbit, 1e-6)], says=says)

    counts = [3, 5, 6, 11, 14, 24, 33, 52]
    fit = fitted(["r", "X(0)"], lambda t, r, X: X * np.exp(r * t), np.arange(8), counts, [0.3, 2])
    says = {"unit": "days", "free": ["r", "X"], "data": [["X", ["Cases", "Casos"], "2020-03-01", counts]]}
    case("recorded.umbral", [fit], says=says)


def scenarios():
    site = "https://example.org/umbral/#"
    values = {"beta": 0.005, "gamma": 0.125, "S(0)": 98, "I(0)": 2, "R(0)": 1, "t.start": 5, "t.end": 45}
    sir = {"model": {"name": "sir"}, "values": values}
    curves = solved("SIR", lambda S, I, R: [-0.005 * S * I, (0.005 * S - 0.125) * I, I / 8], [98, 2, 1], np.linspace(5, 45, 5))
    sir_results = [curves, result("analyze --json", {"r0": 0.005 * 98 / 0.125})]

    def typed(text, **values):
        return {"model": {"text": text}, "values": values}

    def all_forms(name, run, options, results):
        """One scenario as a packed link, as a link written by hand, and as a file."""
        scenario = {"run": run, "options": options}
        ((kind, model),) = run["model"].items()
        settings = {"model" if kind == "name" else "text": model, **run["values"], **options}
        case(f"{name}-packed.link", results, f"{site}scenario={packed(compact(scenario))}", opens=scenario)
        case(f"{name}-by-hand.link", results, site + by_hand(settings), opens=scenario)
        case(f"{name}-file.umbral", results, "umbral scenario 1\n" + compact(scenario), opens=scenario)

    decay = "time: 0 .. 10 days\nk = 0.1\nX' = -k*X\nX(0) = 50"
    scenario = {
        "run": sir,
        "chart": {"series": ["I", "new:I", "cumulative:I"], "split": True, "log": True, "window": [10, 40]},
        "phase": {"axes": ["I", "R"], "starts": [[80, 20], [1e-3, 5]], "window": {"x": [0, 100], "y": [1, 50]}},
        "pinned": [
            {"run": {**sir, "values": {**values, "beta": 0.002}}, "label": {"default": "Fewer", "spanish": "Menos"}},
            {"run": typed(decay, k=0.3)},
        ],
    }
    case("charts-file.umbral", sir_results, "umbral scenario 1\n" + compact(scenario), opens=scenario)
    link = f"{site}scenario={packed(compact(scenario))}"
    case("charts-packed.link", sir_results, link + "&lang=es", opens={**scenario, "lang": "es"})

    extras = {"embed-show": "result,phase", "embed-sliders": "beta,I(0)", "embed-theme": "dark", "embed-caption": "Año & día"}
    opens = {**scenario, "lang": "en", "embed": True, "extras": extras}
    case("embed.link", sir_results, f"{link}&lang=en&embed=1&{by_hand(extras)}", opens=opens)

    own = "umbral lesson 1\ntitle: Decay\n\nstep: model=sir\ntext: Look.\n\nstep:\ntry: Why?\nanswer: So.\n"
    for name, lesson in [("lesson", "threshold"), ("lesson-own", packed(own))]:
        extras = {"lesson": lesson, "lesson-step": "2"}
        case(f"{name}.link", sir_results, f"{link}&{by_hand(extras)}", opens={**scenario, "extras": extras})

    written = "model=sir&%CE%B2=0,005&gamma=1/8&S=98&I(0)=2&amp;R=1&from=5&to=45&plot=I,new:I&log=1&split=true&plane=I,R"
    chart = {"series": ["I", "new:I"], "split": True, "log": True}
    case("charts-by-hand.link", sir_results, site + written, opens={"run": sir, "chart": chart, "phase": {"axes": ["I", "R"]}})

    sis = "beta = 0.6\ngamma = 0.2\nS' = gamma*I - beta*S*I\nI' = beta*S*I - gamma*I\nS(0) = 0.9\nI(0) = 0.1"
    options = {"view": "stability", "equilibrium": "2", "lyapunov": "typed", "candidate": "(I - I*)^2", "around": "1", "weights": "1,2"}
    equilibria = [{"eigenvalues": [[0.6, 0]]}, {"state": {"S": 0.25, "I": 0.75}, "eigenvalues": [[-0.6, 0]]}]
    analysis = {"r0": 4, "equilibria": equilibria, "lyapunov": [{"verdict": "refuted"}]}
    all_forms("stability", typed(sis, beta=0.8), options, [result("analyze --json", analysis)])

    options = {"view": "cycles", "vary": "beta", "range": "0.1..0.5", "versus": "gamma", "versus-range": "0.1..0.3"}
    options |= {"against": "r0", "scale": "log", "show": "I", "map": "peak", "periods": "2", "orbit": "1"}
    branch = result("branch --vary beta=0.1..0.5 --json", {"points": [{"kind": "transcritical", "value": 0.3}]})
    all_forms("cycles", typed(sis, gamma=0.3), options, [branch])

    options = {"view": "fit", "data-1": "2020-03-01;Camas;99,52,40,33,5:20,6:,7:14,11,500", "observe-1": "X", "free": "k=0..1,X(0)"}
    options |= {"fit-from": "2020-03-02", "fit-until": "2020-03-09", "ahead": "30", "profile": "1", "loss": "squares"}
    fit = fitted(["k", "X(0)"], lambda t, k, X: X * np.exp(-k * t), np.array([0, 1, 2, 4, 6, 7]), [52, 40, 33, 20, 14, 11], [0.2, 50])
    all_forms("fit", typed(decay), options, [fit])

    # The last four days of an exponential, and their moving average, are exponentials of the same rate.
    totals = ",".join(str(100 * np.exp(0.2 * day)) for day in range(20))
    options = {"view": "fit", "data-2": f"days;Total;{totals}", "observe-2": "c*X", "convert-2": "active", "days-2": "4", "average-2": "3"}
    options |= {"free": "r,c", "shared": "c", "breaks": "12", "fit-from": "6", "loss": "log"}
    size = 100 * np.exp(1.2) * (1 - np.exp(-0.8)) * (1 + 2 * np.cosh(0.2)) / 3
    estimates = {"r@1": {"value": 0.2}, "r@2": {"value": 0.2}, "c": {"value": size / 50}}
    growth = "time: 0 .. 20 days\nr = 0.1\nc = 1\nX' = r*X\nX(0) = 50\nY = c*X"
    all_forms("periods", typed(growth), options, [result("fit --json", {"parameters": estimates}, 1e-5)])

    # X ends at a + 2b, so the shares of its variance are 1/12 and 4/100 over their sum.
    options = {"view": "uncertainty", "part": "sensitivity", "ranges": "a=1..2,b=normal:1:0.1", "samples": "1024", "seed": "7"}
    options |= {"of": "X", "sweep": "a", "sweep-values": "1,1.5"}
    share = (1 / 12) / (1 / 12 + 0.04)
    sobol = {"a": {"first": share, "total": share}, "b": {"first": 1 - share, "total": 1 - share}}
    results = [
        result("sensitivity --json", {"elasticity": {"a": 0.375, "b": 0.625}, "samples": 1024, "seed": 7}),
        result("sensitivity --json", {"sobol": sobol}, 0.05),
    ]
    all_forms("sensitivity", typed("time: 0 .. 1\na = 1\nb = 1\nX' = a + 2*b", a=1.2), options, results)

    # Each tolerance is about five standard errors.
    options = {"view": "uncertainty", "part": "chance", "runs": "2000", "population": "100", "method": "exact", "seed": "11", "noise": "none"}
    left = np.exp(-1)
    ends = {"runs": 2000, "mean": {"X": left}, "deviation": {"X": np.sqrt(left * (1 - left) / 100)}}
    deaths = "time: 0 .. 10\nk = 0.1\nX -> Y : k*X\nX(0) = 1"
    all_forms("chance", typed(deaths), options, [result("simulate --stochastic --points 2", ends, 0.08)])

    options = {"view": "uncertainty", "part": "chance", "runs": "2000", "noise": "k", "noise-size": "0.05"}
    ends = {"runs": 2000, "mean": {"X": 50 * left}, "deviation": {"X": 50 * left * np.sqrt(np.expm1(0.025))}}
    all_forms("noise", typed(decay), options, [result("simulate --stochastic --points 2", ends, 0.08)])


models()
scenarios()
