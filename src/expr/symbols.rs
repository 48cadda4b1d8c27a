//! Names as they are typed (`beta_1`) and as they are printed (β₁).

const GREEK: [(&str, char); 35] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("omicron", 'ο'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Upsilon", 'Υ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
];

/// The second forms of Greek letters, whose names are the letter's after `var`. The last two are letters of their own.
const SECOND_FORMS: [(&str, char); 7] =
    [("epsilon", 'ϵ'), ("theta", 'ϑ'), ("kappa", 'ϰ'), ("phi", 'ϕ'), ("rho", 'ϱ'), ("pi", 'ϖ'), ("sigma", 'ς')];
const SHARED_FORMS: usize = 5;

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
const SUBSCRIPT_LETTERS: &str = "0123456789aehijklmnoprstuvx";

/// The name of the computed basic reproduction number. No declared name is spelled so.
pub const R0: &str = "R₀";

/// The name of a quantity's value at an equilibrium.
pub fn starred(name: &str) -> String {
    format!("{name}*")
}

pub fn greek_letter(name: &str) -> Option<char> {
    let (letters, name) = name.strip_prefix("var").map_or((&GREEK[..], name), |rest| (&SECOND_FORMS[..], rest));
    letters.iter().find(|(spelled, _)| *spelled == name).map(|&(_, letter)| letter)
}

/// Whether the Greek letter of this name has a second form that may stand for it.
pub(crate) fn has_second_form(letter: &str) -> bool {
    SECOND_FORMS[..SHARED_FORMS].iter().any(|(spelled, _)| *spelled == letter)
}

/// The ordinary character for a subscript one.
pub fn lowered(character: char) -> Option<char> {
    SUBSCRIPTS.chars().zip(SUBSCRIPT_LETTERS.chars()).find(|&(low, _)| low == character).map(|(_, plain)| plain)
}

/// Undoes the variants that come with text pasted from a PDF: mathematical italics, and look-alikes of Greek letters.
fn upright(character: char) -> char {
    let from = |first: char, offset: u32| char::from_u32(first as u32 + offset).unwrap_or(character);
    let plain = match character as u32 {
        code @ 0x1D400..=0x1D6A3 => match (code - 0x1D400) % 52 {
            offset @ 0..26 => from('A', offset),
            offset => from('a', offset - 26),
        },
        code @ 0x1D6A8..=0x1D7C9 => match (code - 0x1D6A8) % 58 {
            25 | 51 => character,
            offset @ 0..25 => from('Α', offset),
            offset @ 26..51 => from('α', offset - 26),
            offset => ['ϵ', 'ϑ', 'ϰ', 'ϕ', 'ϱ', 'π'][offset as usize - 52],
        },
        _ => character,
    };
    match plain {
        'ℎ' => 'h',
        'µ' => 'μ',
        'ɛ' => 'ε',
        '\u{2126}' => 'Ω',
        other => other,
    }
}

/// The one spelling of a name: `β₁`, `\beta_{1}` and `beta_1` are all `beta_1`.
pub fn canonical(written: &str) -> String {
    spell(written, "")
}

/// As [`canonical`], for where both forms of a letter are in use: ϑ is `vartheta` and not `theta`.
pub(crate) fn distinct(written: &str) -> String {
    spell(written, "var")
}

fn spell(written: &str, second_form: &str) -> String {
    let mut name = String::new();
    let mut in_subscript = false;
    for character in written.chars().map(upright).filter(|character| !matches!(character, '\\' | '{' | '}')) {
        let low = lowered(character);
        if low.is_some() && !in_subscript && !name.ends_with('_') {
            name.push('_');
        }
        in_subscript = low.is_some();
        let is_letter = |&&(_, letter): &&(&str, char)| letter == character;
        let second = SECOND_FORMS[..SHARED_FORMS].iter().find(is_letter).inspect(|_| name.push_str(second_form));
        match second.or_else(|| GREEK.iter().find(is_letter)) {
            Some((spelled, _)) => name.push_str(spelled),
            None => name.push(low.unwrap_or(character)),
        }
    }
    name
}

/// A name's printed base and subscript: `beta_h` is β and h, and `R0` is R and 0.
pub fn printed(name: &str) -> (String, String) {
    let letter = |part: &str| greek_letter(part).map_or_else(|| part.to_owned(), String::from);
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    match name.split_once('_') {
        _ if name == R0 => ("R".to_owned(), "0".to_owned()),
        Some((base, subscript)) if !base.is_empty() && !subscript.is_empty() => {
            (letter(base), subscript.split('_').map(letter).collect::<Vec<_>>().join(","))
        }
        None if stem.chars().count() == 1 || greek_letter(stem).is_some() => {
            (letter(stem), name[stem.len()..].to_owned())
        }
        _ => (name.to_owned(), String::new()),
    }
}

/// A name for places that take only plain text: Greek letters, and subscripts where Unicode has them.
pub fn unicode(name: &str) -> String {
    if let Some(stem) = name.strip_suffix('*') {
        return starred(&unicode(stem));
    }
    let (base, subscript) = printed(name);
    let low = |character: char| SUBSCRIPTS.chars().nth(SUBSCRIPT_LETTERS.find(character)?);
    match subscript.chars().map(low).collect::<Option<String>>() {
        Some(lowered) => base + &lowered,
        None => format!("{base}_{subscript}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_is_the_same_name() {
        for written in ["beta_1", "β₁", "β_1", "\\beta_{1}", "𝛽₁"] {
            assert_eq!(canonical(written), "beta_1", "{written}");
        }
        assert_eq!(canonical("µₕ"), "mu_h");
        assert_eq!(canonical("𝑆"), "S");
        assert_eq!(canonical("p₁₂"), "p_12");
    }

    #[test]
    fn names_print_with_greek_letters_and_subscripts() {
        assert_eq!(unicode("beta_1"), "β₁");
        assert_eq!(unicode("R0"), "R₀");
        assert_eq!(unicode("mu_H"), "μ_H");
        assert_eq!(unicode("covid19"), "covid19");
    }
}
