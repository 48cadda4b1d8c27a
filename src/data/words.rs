//! The words that headers and labels are recognised by, and how names that people type are matched.

use crate::text::{is_among, searchable};

pub(super) const DATE: &str = "date dates fecha fechas data datum timestamp datetime dt fec fch";
pub(super) const TIME: &str = "t time tiempo tempo period periodo step paso";
pub(super) const HOUR: &str = "hour hours hora horas";
pub(super) const DAY: &str = "day days dia dias tag giorno jour";
pub(super) const WEEK: &str = "week weeks wk epiweek yearweek semana semanas sem se semepi sm mw ew kw woche kalenderwoche meldewoche settimana semaine";
pub(super) const MONTH: &str = "month months mes meses monat mese mois";
pub(super) const YEAR: &str = "year years yr ano anos anio anno jahr meldejahr annee";
pub(super) const AGE: &str = "age ages edad edades idade eta alter leeftijd";
pub(super) const BIRTH: &str = "birth born dob birthdate birthday nacimiento nac nascimento nasc nascita naissance geburt geburtsdatum geburtsjahr";
pub(super) const CASES: &str =
    "cases casos case caso casi confirmed confirmados count cantidad value valor falle infected infectados";
/// Numbers that name or place a row, and count nothing.
pub(super) const CODE: &str = "id cod code codigo codice cve clave lat latitude latitud lon long longitude longitud fips ubigeo population poblacion index edad age n°";

const TOTAL: &str = "total totals totales totale subtotal gesamt insgesamt suma sum";
pub(super) const GRAND_TOTAL: &str = "total totals totales totale gesamt insgesamt general grand";
/// These may as well be one kind among others, as "nacional" is beside "importado".
pub(super) const LIKELY_TOTAL: &str =
    "nacional national nazionale pais country todos todas all ambos both overall world";

pub(super) fn is_total_word(label: &str) -> bool {
    let words = words(label);
    words.len() <= 4 && words.iter().any(|word| is_among(word, TOTAL))
}

/// Among the labels of one column. In a list of countries "World" is their sum, though it may not add up.
pub(super) fn is_total_label(label: &str) -> bool {
    is_total_word(label) || label == "World"
}

pub(super) fn words(text: &str) -> Vec<String> {
    // The parts of `epiWeek` and `FechaReporte` are words too.
    let mut spaced = String::new();
    for (letter, before) in text.chars().zip([' '].into_iter().chain(text.chars())) {
        spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' ').into_iter().chain([letter]));
    }
    key(&spaced).split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(String::from).collect()
}

pub(super) fn mentions(text: &str, list: &str) -> bool {
    words(text).iter().any(|word| is_among(word, list))
}

/// The same for texts that differ only in case, accents, spacing or the kind of apostrophe.
pub(super) fn key(text: &str) -> String {
    let plain = if text.is_ascii() { text.to_ascii_lowercase() } else { searchable(text) };
    let is_accent = |c: char| ('\u{300}'..='\u{36f}').contains(&c);
    let parts: Vec<&str> =
        plain.split(|c: char| c.is_whitespace() || c == '_').filter(|part| !part.is_empty()).collect();
    parts.join(" ").replace(['’', '´'], "'").replace(is_accent, "")
}

/// The place of the name that is meant: the one written just so, or else one that differs in nothing that matters.
pub(super) fn find(wanted: &str, names: &[impl AsRef<str>]) -> Option<usize> {
    let names = || names.iter().map(AsRef::as_ref);
    names().position(|name| name == wanted).or_else(|| names().position(|name| key(name) == key(wanted)))
}

pub(super) fn listed(names: &[impl AsRef<str>]) -> String {
    const MOST: usize = 20;
    let shown = names.iter().take(MOST).map(|name| excerpt(name.as_ref()));
    shown.chain((names.len() > MOST).then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
}

/// Enough of a cell to know it by.
pub(super) fn excerpt(cell: &str) -> String {
    let plain = cell.chars().map(|c| if c == '`' || c.is_control() { ' ' } else { c });
    plain.take(60).chain(cell.chars().nth(60).map(|_| '…')).collect()
}
