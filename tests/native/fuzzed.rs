//! Gives each parser the files that the fuzzer starts from, and whatever `scripts/fuzz` has found.

use std::fs;

use crate::{exercises, support::project_path};

#[test]
fn every_parser_survives_every_kept_file() {
    for (parser, exercise) in exercises::ALL {
        let finds = fs::read_dir(project_path("tests/fuzzed").join(parser)).into_iter().flatten();
        let seeds = ["tests/broken", "tests/released"].map(|folder| fs::read_dir(project_path(folder)).unwrap());
        for path in finds.chain(seeds.into_iter().flatten()).map(|entry| entry.unwrap().path()) {
            println!("{parser}: {}", path.display());
            exercise(&fs::read(path).unwrap());
        }
    }
}
