//! One colour for each compartment, everywhere. The hues are Okabe and Ito's and Paul Tol's, which readers with any
//! common kind of colour blindness can tell apart, adjusted for contrast on each background.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::{expr::symbols, lang::Model};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ink {
    Series(usize),
    Text,
    Muted,
    Grid,
    Paper,
    Alert,
}

/// On light and on dark: blue, vermilion, green, orange, purple, sky, indigo, olive, wine, teal, brown, slate.
const SERIES: [[u32; 2]; 12] = [
    [0x0072b2, 0x5aaeea],
    [0xd55e00, 0xff8a4c],
    [0x009e73, 0x3fcfa3],
    [0xd69400, 0xf5cc4f],
    [0xc266a0, 0xe79ac7],
    [0x46a5dd, 0xa9dcf7],
    [0x44339a, 0xa79bf5],
    [0x8a8a1f, 0xc9c95c],
    [0x882255, 0xe0709c],
    [0x2f8f8a, 0x7ad1cb],
    [0x8a5a33, 0xcfa27c],
    [0x566273, 0xaeb8c6],
];

impl Ink {
    pub fn rgb(self, theme: Theme) -> [u8; 3] {
        let pair = match self {
            Self::Series(index) => SERIES[index % SERIES.len()],
            Self::Text => [0x22262e, 0xe6e8ec],
            Self::Muted => [0x5d6572, 0xa3abb8],
            Self::Grid => [0xe9e7e1, 0x2c323c],
            Self::Paper => [0xffffff, 0x1b1f26],
            Self::Alert => [0xb3261e, 0xff8a80],
        };
        let [_, red, green, blue] = pair[theme as usize].to_be_bytes();
        [red, green, blue]
    }

    /// The CSS variable that holds this colour in a page styled by [`Theme::css_variables`].
    pub fn css(self) -> String {
        format!("var({})", self.variable())
    }

    fn variable(self) -> String {
        match self {
            Self::Series(index) => format!("--series-{}", index % SERIES.len()),
            Self::Text => "--text".to_owned(),
            Self::Muted => "--muted".to_owned(),
            Self::Grid => "--grid".to_owned(),
            Self::Paper => "--paper".to_owned(),
            Self::Alert => "--alert".to_owned(),
        }
    }
}

impl Theme {
    /// Each ink as a CSS variable and its value, so that the page and its charts share one palette.
    pub fn css_variables(self) -> impl Iterator<Item = (String, String)> {
        let inks = (0..SERIES.len()).map(Ink::Series).chain([Ink::Text, Ink::Muted, Ink::Grid, Ink::Paper, Ink::Alert]);
        inks.map(move |ink| {
            let [red, green, blue] = ink.rgb(self);
            (ink.variable(), format!("#{red:02x}{green:02x}{blue:02x}"))
        })
    }
}

/// The colour of each name in a model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Colours(HashMap<String, usize>);

/// The colours that readers expect for the usual letters, as a name or as a subscript (`H_i`), best first.
fn customary(name: &str) -> &'static [usize] {
    let by_letter = |letter: &str| -> &'static [usize] {
        match letter.to_ascii_lowercase().as_str() {
            "s" => &[0, 5, 6],
            "i" => &[1, 8, 4],
            "r" => &[2, 9],
            "e" => &[3, 7],
            "q" => &[4],
            "v" => &[5],
            "d" => &[11],
            _ => &[],
        }
    };
    let (base, subscript) = symbols::printed(name);
    Some(by_letter(&base)).filter(|colours| !colours.is_empty()).unwrap_or_else(|| by_letter(&subscript))
}

impl Colours {
    pub fn of(model: &Model) -> Self {
        let mut colours: HashMap<String, usize> = HashMap::new();
        let mut is_taken = [false; SERIES.len()];
        // From the last state back, since host-vector models list the people last and they matter most.
        for state in model.states.iter().rev() {
            if let Some(&free) = customary(&state.name).iter().find(|&&colour| !is_taken[colour]) {
                is_taken[free] = true;
                colours.insert(state.name.clone(), free);
            }
        }
        let mut spare = (0..SERIES.len()).filter(|&colour| !is_taken[colour]).chain((0..SERIES.len()).cycle());
        for named in model.states.iter().chain(&model.derived).chain(&model.forcings) {
            colours.entry(named.name.clone()).or_insert_with(|| spare.next().unwrap_or(0));
        }
        Self(colours)
    }

    pub fn ink(&self, name: &str) -> Ink {
        self.0.get(name).map_or(Ink::Muted, |&index| Ink::Series(index))
    }
}
