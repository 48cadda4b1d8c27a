//! One fuzz target for all the parsers, so that they link once. `UMBRAL_PARSER` chooses; `scripts/fuzz` runs it.

#![no_main]

#[path = "../../tests/native/exercises.rs"]
mod exercises;

use std::{env, sync::LazyLock};

use exercises::{ALL, Exercise};

static CHOSEN: LazyLock<Exercise> = LazyLock::new(|| {
    let name = env::var("UMBRAL_PARSER").unwrap_or_default();
    ALL.into_iter().find(|(known, _)| *known == name).expect("UMBRAL_PARSER names no parser").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHOSEN(bytes));
