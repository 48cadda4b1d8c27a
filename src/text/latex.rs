//! Text made safe for pdfLaTeX. Only characters that are known to print are let through.

/// Characters that are mathematics to LaTeX, each followed by its command.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi
    ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B}
    Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P}
    Τ\mathrm{T} Χ\mathrm{X} −- ×\times ·\cdot ⋅\cdot ÷\div ±\pm ≤\leq ≥\geq ≠\neq ≈\approx ∼\sim ∝\propto ∞\infty
    →\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ∂\partial ∑\sum ∫\int √\surd ∈\in ∗\ast ¬\neg ℓ\ell
    ϱ\varrho ϖ\varpi ϰ\tilde{\kappa} ℛ\mathcal{R} ′{}' ″{}'' ‴{}'''";
const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ", "0123456789−+n"];
const LOWERED: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789aehijklmnoprstuvx"];
/// The Latin letters that the T1 encoding lacks.
const MISSING: &str = "ĦħĸĿŀŉŦŧſ";
const COMBINING: [&str; 2] = ["\u{300}\u{301}\u{302}\u{303}\u{304}\u{307}\u{308}", "`'^~=.\""];
/// A longer word may break anywhere.
const LONGEST_WORD: usize = 24;

/// What sets a character in mathematics, if it is a symbol.
pub fn latex_symbol(character: char) -> Option<&'static str> {
    SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

fn paired([from, to]: [&str; 2], character: char) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
}

fn escaped(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '`' => r"\textasciigrave{}".to_owned(),
        '"' => r"\textquotedbl{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        // These would be taken for an argument of the command before them.
        '[' | ']' | '*' => format!("{{{character}}}"),
        '\u{a0}' => "~".to_owned(),
        '\u{202f}' | '\u{2009}' => r"\,".to_owned(),
        _ if character.is_whitespace() || character.is_control() => " ".to_owned(),
        _ if character.is_ascii() || "¡¿«»°§ªº£©®–—‘’“”…•€‰".contains(character) => {
            character.to_string()
        }
        'À'..='ž' if character.is_alphabetic() && !MISSING.contains(character) => character.to_string(),
        _ => match latex_symbol(character) {
            Some(command) => format!("\\ensuremath{{{command}}}"),
            None => format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
        },
    }
}

/// A character that pdfLaTeX lacks is shown by its code, as `[U+75C5]`.
pub fn escape_latex(text: &str) -> String {
    let (mut latex, mut characters, mut word) = (String::new(), text.chars().peekable(), 0);
    while let Some(character) = characters.next() {
        word = if character == ' ' { 0 } else { word + 1 };
        if word > LONGEST_WORD {
            latex.push_str(r"\allowbreak{}");
        }
        let scripts = [(RAISED, "textsuperscript"), (LOWERED, "textsubscript")];
        let accent = characters.peek().and_then(|&next| paired(COMBINING, next));
        if let Some((script, command)) = scripts.into_iter().find(|(script, _)| script[0].contains(character)) {
            let run = std::iter::from_fn(|| characters.next_if(|&next| script[0].contains(next)));
            let plain = [character].into_iter().chain(run).filter_map(|character| paired(script, character));
            latex += &format!("\\{command}{{{}}}", plain.map(escaped).collect::<String>());
        } else if let Some(accent) = accent.filter(|_| character.is_ascii_alphabetic()) {
            latex += &format!("\\{accent}{{{character}}}");
            characters.next();
        } else {
            latex += &escaped(character);
            // Two of these in a row would join into another character.
            if "-,'".contains(character) && characters.peek() == Some(&character) {
                latex.push_str("{}");
            }
        }
    }
    latex
}
