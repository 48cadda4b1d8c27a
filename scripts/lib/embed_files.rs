//! Cargo's build script: lists the catalogue and the translations, so that adding one is adding a file.

use std::{env, fmt::Write, fs, path::Path};

/// Writes `&[(stem, contents), ...]` for the files of `folder` that have `extension`.
fn embed(folder: &str, extension: &str, output: &str) {
    println!("cargo::rerun-if-changed={folder}");
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot list {folder}: {error}"));
    let mut stems: Vec<String> = entries
        .filter_map(|entry| Some(entry.ok()?.path()))
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned()))
        .collect();
    // The page never says the analyses' messages, which reach it as finished text, nor those of its tools.
    let is_page_alone =
        ["CARGO_FEATURE_CLI", "CARGO_FEATURE_WORKER"].iter().all(|feature| env::var_os(feature).is_none())
            && env::var_os("CARGO_FEATURE_UI").is_some();
    stems.retain(|stem| !(is_page_alone && extension == "ftl" && (stem.starts_with("report") || stem == "web")));
    stems.sort();
    let mut list = String::from("&[");
    for stem in stems {
        let path = format!("/{folder}/{stem}.{extension}");
        writeln!(list, "({stem:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),").unwrap();
    }
    list.push(']');
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(output), list).unwrap();
}

fn main() {
    embed("models", "umbral", "models.rs");
    embed("locales/en", "ftl", "en.rs");
    embed("locales/es", "ftl", "es.rs");
}
