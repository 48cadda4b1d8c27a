//! Equations as they come from LaTeX, Mathematica and Maple, and the advice for those that cannot be read.

use proptest::prelude::*;
use umbral::{
    expr::{latex, mathml, symbols},
    lang::{self, Diagnostic, Model, Overrides, Written, highlight},
    text::Language,
};

use crate::{
    properties::seeded,
    support::{analysis, assert_near, number, overrides, read, solve},
};

fn said(source: &str, diagnostics: &[Diagnostic]) -> String {
    let lines: Vec<String> = diagnostics.iter().map(|found| found.render("", source, Language::English)).collect();
    format!("{source}\n{}", lines.join("\n"))
}

fn parsed(source: &str) -> Result<Model, String> {
    lang::parse(source).map_err(|errors| said(source, &errors))
}

/// Each state's derivative at the start.
fn rates(model: &Model) -> Vec<f64> {
    let values = model.values(&Overrides::new()).unwrap();
    model.states.iter().map(|state| model.arena.evaluate(state.expr, &values.at(0.0, values.initial()))).collect()
}

fn are_near(found: &[f64], wanted: &[f64]) -> bool {
    found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= 1e-12 * (1.0 + b.abs()))
}

/// Every text must give these derivatives at the start, with no warning.
#[track_caller]
fn assert_rates(sources: impl IntoIterator<Item = String>, wanted: &[f64]) {
    let fault = |source: String| match parsed(&source) {
        Ok(model) if model.warnings.is_empty() && are_near(&rates(&model), wanted) => None,
        Ok(model) => Some(format!("{}\ngives {:?}", said(&source, &model.warnings), rates(&model))),
        Err(errors) => Some(errors),
    };
    let faults: Vec<String> = sources.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn diagnostics(source: &str) -> Vec<Diagnostic> {
    lang::parse(source).map_or_else(|errors| errors, |model| model.warnings)
}

#[test]
fn the_reference_pastes_have_their_r0() {
    // βΛ/μ over ϑ + μ + θ, and β S(0)/γ.
    let cases = [
        ("pasted-latex", 0.01 * (2.0 / 0.02) / (0.1 + 0.02 + 0.08)),
        ("pasted-mathematica", 0.4 * 0.99 / 0.1),
        ("derivative-on-the-right", 0.4 * 0.99 / 0.1),
    ];
    for (name, r0) in cases {
        let source = read(&format!("tests/reference/faults/{name}.umbral"));
        assert_eq!(diagnostics(&source), []);
        assert_near(number(&analysis(&source, &[])["r0"]), r0, 1e-9);
    }
}

const VALUES: &str = "\\beta = 0.5\n\\gamma = 0.25\nS(0) = 3\nI(0) = 2";
const RATES: [f64; 2] = [-3.0, 2.5];

#[test]
fn latex_layout_changes_nothing() {
    let systems = [
        r"\begin{align} @S &= -\beta S I, \label{eq:s} \\ @I &= \beta S I - \gamma I. \nonumber \end{align}",
        r"\begin{eqnarray*}¶@S & = & -\beta S I \\[2pt]¶@I &=& \beta S I \\¶ & & - \gamma I¶\end{eqnarray*}",
        r"\begin{equation}\label{m}¶\left\{¶\begin{array}{r@{\,}l}¶@S &= -\beta SI\\¶@I &= \beta SI-\gamma I¶\end{array}¶\right.¶\end{equation}",
        r"\[ \begin{cases} @S = -\beta S I, & \\ @I = \beta S I - \gamma I, \end{cases} \]",
        r"$$\left\{\begin{aligned}[c] @S &={} -\beta\,S\,I \\* @I &= \beta S I + \\ &\quad -\gamma I \end{aligned}\right\}$$",
        r"$@S = -\beta S I$, $@I = \beta S I - \gamma I$.",
        r"$@S = -\beta S I$ and \(@I = \beta S I - \gamma I\)",
        r"\begin{gather}¶% the model (*¶@S = -\beta S I \tag{1a} \\ % it's {open¶@I¶=¶\beta S I¶- \gamma I¶\end{gather}",
        r"\begin{alignat*}{2} @S &= -\beta S I &\qquad @I &= \beta S I - \gamma I \end{alignat*}",
        r"\begin{align} @S &= -\beta S I && \text{(susceptible)} \\ @I &= \beta S I - \gamma I \qquad (2) \end{align}",
        r"\[ @S = -\beta S I \quad\text{and}\quad @I = \Bigl( \beta S - \gamma \Bigr)~I \]",
        r"\begin{split} @S =& -\beta S I \\ @I =& \left[ \beta S \right. \\ & \left. - \gamma \right] \\ & \times I \end{split}",
        r"@S &= -\beta S I \\¶@I &= \beta S I \\¶& - \gamma I % recovery",
        r"\left\{ @S = -\beta S I \\ @I = \left\{ \beta S - \gamma \right\} I \right.",
        r"\[\left\{ {\begin{array}{*{20}{l}}¶{@S = - \beta {S}(t)I}\\¶{@I = \beta SI - \gamma I}¶\end{array}} \right.\]",
        r"@S = -\beta S{\left(t \right)} I{\left(t \right)}¶\displaystyle @I = \dfrac{\beta S I}{1} - \tfrac12 \cdot 2\gamma\mathit{I}",
        r"\begin{subequations}\begin{align}¶@S &= -\beta S I\\¶\intertext{and for the sick}¶@I &= -@S - \gamma I¶\end{align}\end{subequations}",
        r"{\displaystyle {\begin{aligned}&{@S}=-{\frac {\beta IS}{1}}\\[6pt]&{@I}=\beta IS-\gamma I,\end{aligned}}}",
        r"\[ @S = -\beta S I \]¶with $@I = \beta S I - \lambda$, where $\lambda = \gamma I$.",
        r"@S &=& -\beta S I \text{,} \\ \hline¶@I &=& \beta S I \\¶&& - \gamma I",
    ];
    let derivatives = [
        r"\frac{d#}{dt}",
        r"\dfrac{\mathrm{d}#}{\mathrm{d}t}",
        r"\frac{\text{d} #(t)}{\text{d} t}",
        r"\frac{{\rm d}#}{{\rm d}t}",
        r"\frac{{d{#}}}{{dt}}",
        r"\frac{\operatorname{d}\!#}{\operatorname{d}\!t}",
        r"\frac{d}{dt}#",
        r"\frac{d}{d t} #{\left(t \right)}",
        r"\frac{\mathrm d}{\mathrm dt}\left(#(t)\right)",
        r"\frac{\partial #}{\partial t}",
        r"\partial_t #",
        r"\mathrm{d}#/\mathrm{d}t",
        r"#^{\prime}",
        r"#^\prime(t)",
        r"\dot #",
        r"\dot{#}(t)",
    ];
    let text = |system: &str, form: &str| {
        let system = system.replace("@S", &form.replace('#', "S")).replace("@I", &form.replace('#', "I"));
        format!("{}\n{VALUES}", system.replace('¶', "\n"))
    };
    assert_rates(systems.map(|system| text(system, derivatives[0])), &RATES);
    assert_rates(derivatives.map(|form| text(systems[16], form)), &RATES);
    assert_rates(systems.iter().flat_map(|system| derivatives.map(|form| text(system, form))), &RATES);
}

#[test]
fn mathematica_and_maple_are_read() {
    let sources = [
        "(* an (* inner *)\n epidemic *) \\[Beta] = 5*^-1; \\[Gamma] = 0.25`;
         {S'[t] == -\\[Beta] S[t] Y[t], Y'[t] == \\[Beta] S[t] Y[t]
            - \\[Gamma] Y[t], S[0] == 3, Y[0] == 2}",
        "ClearAll[S, Y]
         eqns = {D[S[t], t] == -b S[t] Y[t],
                 Derivative[1][Y][t] == b S[t] Y[t] - g Y[t]};
         ics = {S[0] == 3, Y[0] == 2}; values = {b -> 1/2, g -> Exp[Log[0.25]]};
         sol = NDSolve[{eqns, ics} /. values, {S, Y}, {t, 0, 30}, MaxSteps -> 1000][[1]]
         Plot[Evaluate[{S[t], Y[t]} /. sol], {t, 0, 30}, PlotRange -> All]",
        "In[1]:= f[x_] := Subscript[b, 1] x; Subscript[b, 1] = Sqrt[1/4] Cos[2 Pi]; n[t_] := S[t] + Y[t]
         one = S'[t] == -f[S[t]] Y[t]; two = Y'[t] == -S'[t] - E^(-t) Y[t] n[t]/20;
         S[0] == 3 && Y[0] == 2",
        "restart: with(plots):
         beta := 0.5: gamma := .25:
         ode1 := diff(S(t), t) = -beta*S(t)*Y(t);
         ode2 :=
            D(Y)(t) = beta*S(t)*Y(t)
               - gamma*Y(t):
         ics := S(0) = 3, Y(0) = 2;
         sol := dsolve({ode1, ode2, ics}, numeric, range = 0 .. 30):",
        "> beta[1] := 0.5; beta[h] := 0.25; f := x -> beta[1]*x;
         > sys := {diff(S[h](t), t) = -f(S[h](t))*Y(t),
            diff(Y(t), t) = f(S[h](t))*Y(t) - beta[h]*Y(t)};
         > ics := [S[h](0) = 3, Y(0) = 2]:",
    ];
    assert_rates(sources.map(String::from), &RATES);
    for source in [sources[1], sources[3]] {
        assert_eq!(parsed(source).unwrap().values(&Overrides::new()).unwrap().end(), 30.0);
    }
}

#[test]
fn brackets_and_names_keep_their_plain_meaning() {
    let cases = [
        ("k = 2\ng = 0.25\nX' = k[1 - g] + k[1] + k[g]", 4.0),
        ("dS = 6\ndt = 2\nX' = dS/dt", 3.0),
        ("d = 2\nX' = e^{-dt}", 1.0),
        ("D(x, y) = x*y\ndiff(a, b) = a - b\nX' = D(2, 3) + diff(5, t)", 11.0),
        ("a = 2\nsame = {a == 2}\nX' = same", 1.0),
        ("M = 2\nax = 3\nExp = 5\nX' = Max(1) + Exp(2)", 16.0),
        ("X' = 1\nPlot: X", 1.0),
        ("a = 1; condition: a > 0, a == 1\nX' = a", 1.0),
        ("ṁ(t) = 4 + t\nX' = ṁ", 4.0),
        ("X' = \\sqrt[3]{8}", 2.0),
    ];
    for (source, rate) in cases {
        assert_rates([source.to_owned()], &[rate]);
    }
}

#[test]
fn dressed_names_are_parameters() {
    let cases = [
        (r"\mu_{\alpha}", "mu_alpha"),
        (r"\mu_\alpha", "mu_alpha"),
        (r"{\mu _h}", "mu_h"),
        (r"{\mu}_{h}", "mu_h"),
        (r"\mu_{I_{h}}", "mu_I_h"),
        (r"\beta_{h, v}", "beta_h_v"),
        (r"\beta_{\text{eff}}", "beta_eff"),
        (r"\beta_{\rm max}", "beta_max"),
        (r"\mathcal{K}_0", "K_0"),
        (r"\hat{\beta}_1", "beta_1_hat"),
        (r"\[CapitalLambda]1", "Lambda1"),
        (r"\varepsilon", "varepsilon"),
        ("ϑ", "theta"),
    ];
    for (written, key) in cases {
        let model = parsed(&format!("${written} = \\frac{{1}}{{4}}$\nX' = 2 {written}")).unwrap();
        assert_eq!((model.parameters()[0].key.as_str(), rates(&model)), (key, vec![0.5]), "{written}");
        assert_eq!(model.input_index(written), Ok(0));
    }
    let heads = [
        r"S'_h",
        r"{S}^{\prime }_h",
        r"S^{\prime}_{h}(t)",
        r"\dot{S}_h",
        r"\dot{S_h}",
        "Ṡ_h(t)",
        r"\frac{dS_{\mathrm{h}}}{dt}",
    ];
    assert_rates(heads.map(|head| format!("{head} = -S_h\nS_h(0) = 2")), &[-2.0]);
}

#[test]
fn two_forms_of_a_letter_are_two_names_only_where_both_are_declared() {
    let pairs = [("θ", "ϑ"), ("φ", "ϕ"), ("ε", "ϵ"), ("ρ", "ϱ"), ("κ", "ϰ"), ("𝜃", "𝜗"), ("\\rho", "\\varrho")];
    for (first, second) in pairs {
        let both = format!("{first} = 2\n{second} = 3\nX' = {first} X + 10 {second} X\nX(0) = 1");
        assert_rates([both.clone()], &[32.0]);
        let model = parsed(&both).unwrap();
        assert_eq!([first, second].map(|name| model.input_index(name)), [Ok(0), Ok(1)]);
        let names = [0, 1].map(|index| model.inputs[index].key.as_str());
        assert_ne!(symbols::unicode(names[0]), symbols::unicode(names[1]));
        assert_ne!(mathml::name(names[0]), mathml::name(names[1]));
        assert_ne!(latex::name(names[0]), latex::name(names[1]));
        assert!(!latex::name(names[1]).contains("text"));
        assert_rates([(first, second), (second, first)].map(|(a, b)| format!("{a} = 2\nX' = {b}")), &[2.0]);
        let joined = diagnostics(&format!("{first} = 2\nX' = {first} + {second}"));
        assert_eq!(joined[0].message.key, "name-forms-joined");
    }
    assert_rates(["theta = 2\n\\vartheta = 3\nX' = θX + 10ϑX\nX(0) = 1".to_owned()], &[32.0]);
    assert_eq!(diagnostics("\\phi = 1\n\\varphi = 2\nX' = \\phi - \\varphi")[0].message.key, "name-forms-swapped");
}

#[test]
fn another_letter_can_be_the_time() {
    for source in ["dX/dT = 2 T", r"\frac{dX}{d\tau} = 2\tau + 0 X(\tau)", "X'[x] == 2 x", "f(τ) = 2τ\ndX/dτ = f(τ)"]
    {
        solve(source, 5).follows("X", 1e-9, |t| t * t);
    }
}

#[test]
fn a_derivative_on_the_right_is_its_states_rate() {
    let decay = "k = 0.02\nX -> Y : k*X\nX(0) = 3\n";
    let x = |t: f64| 3.0 * (-0.02 * t).exp();
    let chain = solve(&format!("{decay}B' = 2 dA/dt\nA' = -X'(t)\nnew = Ẏ"), 5);
    chain.follows("B", 1e-7, |t| 2.0 * (3.0 - x(t)));
    chain.follows("new", 1e-7, |t| 0.02 * x(t));
    let source = format!("{decay}Q = X^2 + N*t\nN = X + Y\ng(t) = t^2\nZ' = Q' + g'(t)\nr = X'\nW' = r");
    solve(&source, 5).follows("Z", 1e-7, |t| x(t) * x(t) - 9.0 + 3.0 * t + t * t);
    // Scripts are made from the written formulas, so those must stand by themselves.
    let model = parsed(&source).unwrap();
    let line = |written: &Written| match written {
        Written::Equation(state, rate) => format!("{state}' = {rate}\n"),
        Written::Definition(left, right) => format!("{left} = {right}\n"),
        Written::Event(..) => String::new(),
    };
    let restated: String = model.written.iter().map(line).collect();
    assert_eq!(restated.matches('\'').count(), model.states.len(), "{restated}");
    assert_rates([format!("{restated}k = 0.02\nX(0) = 3")], &rates(&model));
}

#[test]
fn what_could_be_misread_is_refused_or_warned_of() {
    let cases = [
        ("X' = -X \\quad t > 0", "pasted-gap"),
        ("X' = -X, \\qquad t \\geq 0", "pasted-gap"),
        ("\\begin{cases} X' = -X & X > 0 \\end{cases}", "pasted-gap"),
        ("X' = \\left\\{ \\begin{array}{ll} 1 & t < 2 \\\\ 0 & t \\geq 2 \\end{array} \\right.", "pasted-cases"),
        ("X' = 1 - \\\\ - X", "pasted-sign-twice"),
        ("X' &= -X \\\\ &= 0", "equals-twice"),
        ("X' = -X\nX(0) = 5 \\geq 0", "comparison-as-value"),
        ("k = 2\nX' = -X k   (3)", "number-as-factor"),
        ("\\rho = 5% of all\nX' = \\rho", "percent-sign"),
        ("\\rho = 5\\%\nX' = \\rho", "percent-sign"),
        ("\\rho = 5 % a year\nX' = \\rho", "percent-taken-as-comment"),
        ("d = 4\nk = 2\\,\\mathrm{d}^{-1}\nX' = k", "name-is-unit"),
        ("\\beta^h = 2\nX' = \\beta^h", "superscript-in-name"),
        ("X' = log[10](t)", "logarithm-base"),
        ("\\rho = t % T\nX' = \\rho", "percent-taken-as-comment"),
        ("X' = t % 7", "percent-sign"),
        ("X' = 0{,}5", "decimal-comma"),
        ("X' = 1\\,000", "number-in-pieces"),
        ("p = 1\nm = 2\nX' = p \\pm m", "command-unknown"),
        ("X' = \\left| X \\right|", "bars-form"),
        ("\\ddot{x} = -x", "second-order"),
        ("T = 3\ndX/dT = 1", "time-letter-taken"),
        ("dX/dτ = t", "time-letters-mixed"),
        ("dX/da = 1\ndY/dt = 1", "time-letters-mixed"),
        ("X' = Y'\nY' = X'", "derivative-circular"),
        ("X' = 1\nr = X'\nY' = r'", "second-order"),
        ("X' = 1\nY' = X'(t - 1)", "derivative-on-right"),
        ("d = 1\nX' = d\nY' = \\frac{d(X + Y)}{dt}", "derivative-on-right"),
        ("X(t+1) = X'", "clocks-mixed"),
        ("E'[t] == E^(-t)", "euler-or-name"),
        ("dsolve({diff(X(t), t) = 1}, numeric, events = [[t = 1, halt]])", "pasted-solver-option"),
        ("b_h = 1\nv = 2\nX' = b_{hv}", "name-taken-as-product"),
        ("V = 0\nS' = 0\nevery 14: S -> V : S + V", "event-moves-parameter"),
    ];
    let fault = |(source, key): (&str, &str)| {
        let found = diagnostics(source);
        (!found.iter().any(|found| found.message.key == key)).then(|| format!("no {key}: {}", said(source, &found)))
    };
    assert_eq!(cases.into_iter().filter_map(fault).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn advice_names_what_is_missing_and_offers_no_other_model() {
    let cases = [
        ("S' = -βSI\nI' = 0", "name-unknown-factor", "β"),
        ("b = 1\nS' = -betaSI + b\nI' = 0", "name-unknown-factor", "beta"),
        ("S_h' = -β_hS_hI\nI' = 0", "name-unknown-factor", "β_h"),
        ("γ = 1\nR' = γQ", "name-unknown-factor", "Q"),
        ("γ = 1\nR' = γQ\ninfected: Q", "name-lacks-equation", "Q"),
        ("p = 0.1\nS' = 0\nevery 14: S -> V : p*S", "name-lacks-equation", "V"),
        ("S' = 0\nN = S + V\nat 1: S -> V : 1", "name-lacks-equation", "V"),
        ("mu_h = 1\nX' = mu_h - mu_v", "name-unknown-but-like", "mu_v"),
        ("beta = 1\nX' = beta - zeta", "name-unknown-but-like", "zeta"),
        ("lambda = 1\nX' = Lambda - lambda", "name-unknown-but-like", "Lambda"),
        ("rate1 = 1\nX' = rate1 - rate2", "name-unknown-but-like", "rate2"),
        ("X' = phi", "name-unknown", "phi"),
        ("I_h' = 1\nI_v(0) = 1", "state-unknown", "I_v"),
        ("R' = 1\nR0 = 2.5", "name-not-initial", "R0"),
        ("X(t+2) = X", "step-form", "X(t+2)"),
    ];
    for (source, key, place) in cases {
        let all = diagnostics(source);
        assert_eq!((all[0].message.key.as_ref(), all[0].span.of(source)), (key, place), "{}", said(source, &all));
        assert!(all.iter().all(|found| found.fixes.is_empty()), "{source}");
    }
}

#[test]
fn a_forgotten_dt_is_noticed_and_its_fix_gives_the_equation() {
    for rest in ["dR = γI", "dRdt = γI", "dR = γI\nN = I + R", "dR = γI\nR(0) = 0"] {
        let source = format!("γ = 0.25\ndI/dt = -γI\nI(0) = 2\n{rest}");
        let found = &diagnostics(&source)[0];
        assert_eq!(found.message.key, "name-lacks-dt", "{source}");
        assert_rates([found.fixes[0].apply(&source)], &[-0.5, 0.5]);
    }
    assert_rates(["I' = -I\ndeaths = 2 I\ndR = I\nR' = dR".to_owned()], &[0.0, 0.0]);
}

#[test]
fn places_are_in_the_pasted_text() {
    let source = "\\begin{align} \\dot S &= -\\mu_{\\alpha} S \\\\ \\mu_{\\alpha} &= \\dfrac{1}{4}, & S(0) &= 2\\times 10^{3} \\end{align}";
    let written = parsed(source).unwrap().source_with(&overrides(&[("mu_alpha", 0.5), ("S(0)", 7.0)]));
    assert_eq!(written, source.replace("\\dfrac{1}{4}", "0.5").replace("2\\times 10^{3}", "7"));
    assert!(highlight::html(source, &[]).contains("<span class=\"state \">S</span>"));
    let source = "NDSolve[{X'[t] == -k X[t], X[0] == 1} /. {k -> 1*^-2}, X, {t, 0, 9}]";
    let written = parsed(source).unwrap().source_with(&overrides(&[("k", 0.5), ("t.end", 20.0)]));
    assert_eq!(written, source.replace("1*^-2", "0.5").replace('9', "20"));
    let source = "\\[ \\gamma = 1, \\quad \\frac{\\mathrm{d}X}{\\mathrm{d}t} = -\\mathrm{gama}\\,X \\]";
    assert_eq!(diagnostics(source)[0].fixes[0].apply(source), source.replace("\\mathrm{gama}", "gamma"));
}

#[test]
fn long_runs_of_markup_end_at_once() {
    let pieces =
        ["(*", "{", "\\left\\{", "\\mathrm{", "a_{", "\\dot", "&", "a\\quad ", "\\begin{array}{", "=\\begin{a}", "> "];
    let more =
        ["\\end{a}", "a:=", "d(", "a[0]==", "a, ", "a&&", "\\frac", "%\n", "\\[", "X'+", "\\rm ", "a:", "\\hat\\hat{"];
    for piece in pieces.into_iter().chain(more) {
        for start in ["", "X' = "] {
            let source = format!("{start}{}", piece.repeat(99_000 / piece.len()));
            let began = std::time::Instant::now();
            highlight::html(&source, &diagnostics(&source));
            assert!(began.elapsed().as_secs() < 10, "{start}{piece}");
        }
    }
}

/// Three states and three parameters, in plain text, LaTeX, Mathematica and Maple.
const STATES: [[&str; 3]; 4] =
    [["S", "I_h", "R"], ["S(t)", "I_{\\mathrm{h}}", "R"], ["S[t]", "Ih[t]", "R[t]"], ["S(t)", "Y[h](t)", "R(t)"]];
const PARAMETERS: [[&str; 3]; 4] = [
    ["θ", "ϑ", "μ_α"],
    ["\\theta", "\\vartheta", "\\mu_{\\alpha}"],
    ["\\[Theta]", "\\[CurlyTheta]", "Subscript[\\[Mu], \\[Alpha]]"],
    ["theta", "vartheta", "mu[alpha]"],
];

/// Whether it is taken away, its parameter, its state, and the state in its denominator `1 + X`, if any.
type Term = (bool, usize, usize, Option<usize>);

fn printed(notation: usize, equations: &[Vec<Term>], numbers: &[f64], choices: &[usize]) -> String {
    let (states, parameters) = (STATES[notation], PARAMETERS[notation]);
    let mut choices = choices.iter().cycle();
    let mut pick = |options: [&[&'static str]; 4]| options[notation][choices.next().unwrap() % options[notation].len()];
    let mut lines = Vec::new();
    for (index, terms) in equations.iter().enumerate() {
        let bare = states[index].trim_end_matches("(t)").trim_end_matches("[t]");
        let heads: [&[&str]; 4] = [
            &["#' =", "d#/dt ="],
            &["\\frac{d#}{dt} &=", "\\dot{#} & = &", "\\dfrac{\\mathrm{d}}{\\mathrm{d}t} # =", "#^{\\prime}(t) &="],
            &["#'[t] ==", "D[#[t], t] =="],
            &["diff(#(t), t) =", "ode := D(#)(t) ="],
        ];
        let mut line = pick(heads).replace('#', bare);
        for (place, &(is_loss, parameter, state, below)) in terms.iter().enumerate() {
            let gap = pick([
                &[" "],
                &[" ", "\n", " \\nonumber \\\\\n& \\quad ", " % term\n"],
                &[" ", "\n", " (* term *) "],
                &[" "],
            ]);
            let times = pick([&["*", " "], &[" ", "\\,", " \\cdot "], &["*", " "], &["*"]]);
            let top = format!("{}{times}{}", parameters[parameter], states[state]);
            let forms: [&[&str]; 4] =
                [&["#/(1 + @)"], &["\\frac{#}{1 + @}", "# / \\big(1 + @\\big)"], &["#/(1 + @)"], &["#/(1 + @)"]];
            let term = below.map_or(top.clone(), |below| pick(forms).replace('#', &top).replace('@', states[below]));
            line += &format!("{}{} {term}", if place == 0 { " " } else { gap }, if is_loss { '-' } else { '+' });
        }
        let [start, given] = [["(0) =", "="], ["(0) &=", "&="], ["[0] ==", "->"], ["(0) =", ":="]][notation];
        lines.push(line);
        lines.push(format!("{bare}{start} {}", numbers[index]));
        lines.push(format!("{} {given} {}", parameters[index], numbers[3 + index]));
    }
    let between =
        pick([&["\n"], &[" \\\\\n", ", \\label{a}\\\\[1ex] ", ", \\qquad "], &[",\n", ", "], &[";\n", ": ", ":\n"]]);
    let around = ["\\begin{align*}\n#\n\\end{align*}", "$$\\left\\{\\begin{array}{rcl}#\\end{array}\\right.$$"];
    pick([&["#"], &around, &["{#}", "model = {\n#\n};"], &["#;"]]).replace('#', &lines.join(between))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_notation_gives_the_same_right_sides(
        equations in prop::collection::vec(prop::collection::vec((any::<bool>(), 0..3_usize, 0..3_usize, prop::option::of(0..3_usize)), 1..5), 3),
        numbers in prop::collection::vec(0.1..5.0_f64, 6),
        choices in prop::collection::vec(0..12_usize, 40),
    ) {
        let value = |&(is_loss, parameter, state, below): &Term| {
            let size = numbers[3 + parameter] * numbers[state] / below.map_or(1.0, |below| 1.0 + numbers[below]);
            if is_loss { -size } else { size }
        };
        let wanted: Vec<f64> = equations.iter().map(|terms| terms.iter().map(value).sum()).collect();
        for notation in 0..4 {
            let source = printed(notation, &equations, &numbers, &choices);
            let model = parsed(&source).map_err(TestCaseError::fail)?;
            prop_assert!(are_near(&rates(&model), &wanted) && model.parameters().len() == 3, "{source}");
        }
    }

    #[test]
    fn no_jumble_of_markup_panics(pieces in prop::collection::vec(prop::sample::select(JUMBLE.split(' ').collect::<Vec<_>>()), 0..14)) {
        for source in [pieces.concat(), format!("X' = {}", pieces.join(" "))] {
            let found = diagnostics(&source);
            highlight::html(&source, &found);
            prop_assert!(found.iter().all(|found| source.get(found.span.start..found.span.end).is_some()));
        }
    }
}

const JUMBLE: &str = "\\begin{cases} \\end{cases} \\left\\{ \\right. \\\\ & $ % \n { } ( ) [ ] , : := = == -> ' _ ^ / . \
    \\frac \\dot \\mathrm \\sqrt \\[Beta] NDSolve Subscript[ D d dt t X é ϑ ∂ 0 12 - (* *) \\ \\text{";
