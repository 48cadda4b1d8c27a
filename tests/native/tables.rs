//! Times that mislead, names with two meanings, the other kinds of workbook, and what the page offers for each.

use std::{
    fs,
    io::{Cursor, Write},
    sync::Arc,
};

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use umbral::{
    data::Reading,
    report::{Bytes, Content, Part, Preview},
    text::Language,
};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{
    command::umbral_reading,
    line_lists::{read_with, values},
    support::project_path,
};

const PLACES: &str = "Region,Town,2020-03-01,2020-03-02\nLima,Lima,1,2\nLima,Huacho,10,20\nCusco,Cusco,100,200\n";

fn fixture(name: &str) -> Vec<u8> {
    fs::read(project_path(&format!("tests/reference/{name}"))).unwrap()
}

fn markup(parts: &[Part]) -> String {
    let own = |part: &Part| if let Content::Markup(text) = &part.content { text.clone() } else { markup(&part.parts) };
    parts.iter().map(own).collect()
}

fn preview(file: impl Into<Vec<u8>>, choices: &[(&str, &str)]) -> String {
    let choices = choices.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
    let bytes = Bytes(Arc::new(file.into()));
    markup(
        &Preview { name: String::new(), bytes, choices, taken: Vec::new(), language: Language::English }.sheet().parts,
    )
}

#[test]
fn years_under_a_heading_with_date_are_not_serials() {
    for heading in ["Year of Date", "Fecha", "date"] {
        let found = read_with(format!("{heading},Cases\n2015,4\n2016,9\n2017,2\n"), &Reading::default()).unwrap();
        assert_eq!(found.labels, ["2015", "2016", "2017"]);
    }
    let parts = "Year of Date,Month of Date,Cases\n2015,December,4\n2016,January,9\n";
    assert_eq!(read_with(parts, &Reading::default()).unwrap().labels, ["2015-12-01", "2016-01-01"]);
    // The plague in Bombay, whose first serials could be years.
    let plague = (0..20).fold("date,deaths\n".to_owned(), |text, week| format!("{text}{},5\n", 2178 + 7 * week));
    assert_eq!(read_with(plague, &Reading::default()).unwrap().labels[0], "1905-12-17");
}

#[test]
fn a_count_without_a_time_is_never_dropped_without_a_word() {
    let found = read_with(fixture("faults/error-cell.xlsx"), &Reading::default()).unwrap();
    assert!(found.values == [10.0, 20.0, 30.0, 40.0] && found.says("`#REF!` on line 4"));
    for (file, words) in [
        ("date,cases\n#VALUE!,500\n2020-03-01,1\n2020-03-02,2\n2020-03-03,3\n", "`#VALUE!` on line 2"),
        ("date,cases\nunknown,500\n2020-03-01,1\n2020-03-02,2\n2020-03-03,3\n", "`unknown` on line 2"),
        ("date,cases\n2020-03-01,1\n#####,500\n2020-03-02,2\n2020-03-03,3\n", "`#####` on line 3"),
        ("date,cases\n2020-03-01,1\n#REF!,#REF!\n2020-03-02,2\n2020-03-03,3\n", "`#REF!` on line 3"),
        ("date,cases\n43891,1\n0,500\n43892,2\n43893,3\n", "`0` on line 3"),
        ("date,cases\n20200301,1\n20200302,2\n20200303,3\n99999999,500\n", "`99999999` on line 5"),
        ("year,week,cases\n2020,1,1\n2020,2,2\n2020,3,3\n2020,99,500\n", "`99` on line 5"),
        ("date,area,cases\n2020-03-01,Total,1\n2020-03-02,Total,2\nsoon,Total,9\n2020-03-03,Total,3\n", "`soon`"),
        ("area,2020-03-01,#REF!,2020-03-02,2020-03-03\nLima,1,500,2,3\n", "`#REF!`"),
        ("Year,Jan,Feb,Mar\n2019,1,2,3\n#REF!,5,5,5\n2020,NA,NA,NA\n2021,NA,NA,NA\n", "`#REF!` on line 3"),
    ] {
        let found = read_with(file, &Reading::default()).unwrap();
        assert!(found.values == [1.0, 2.0, 3.0] && found.says(words), "{file}{found:?}");
    }
}

#[test]
fn a_name_in_two_columns_is_asked_about() {
    let run = |options: &[&str]| umbral_reading(&[&["data", "-", "--series"], options].concat(), PLACES.as_bytes());
    let asked = run(&["Lima"]);
    assert!(!asked.succeeded && asked.errors.contains("`--where \"Region=Lima\"`, `--where \"Town=Lima\"`"));
    for (options, last) in [
        (&["Lima", "--where", "Region=Lima"][..], "22"),
        (&["Lima", "--where", "Town=Lima"], "2"),
        (&["Region=Lima"], "22"),
        (&["town=lima"], "2"),
        (&["Cusco"], "200"),
    ] {
        assert!(run(options).output.ends_with(&format!("2020-03-02,{last}\n")), "{options:?}");
    }
    let asked = preview(PLACES, &[("series", "Lima")]);
    assert!(asked.contains(r#"<option value="Lima" selected>Choose…</option><option value="Region=Lima">Region<"#));
    assert!(!asked.contains("Fit this series"));
    let answered = preview(PLACES, &[("series", "Region=Lima")]);
    assert!(answered.contains(r#"<option value="Region=Lima" selected>"#) && answered.contains("0:11 1:22"));
}

#[test]
fn the_preview_shows_its_guess_and_asks_where_it_has_none() {
    let list = fixture("faults/line-list-with-ids.csv");
    let guessed = preview(list.clone(), &[]);
    assert!(guessed.starts_with("Cases counted: 12 values, from 2023-03-01 to 2023-03-12"));
    assert!(guessed.contains(r##"<option value="#" selected>Count the rows"##) && guessed.contains("0:1 1:0 2:0 3:2"));
    assert!(guessed.contains(r#"<span>Código municipio</span><select data-set="" data-before="file.where2=""#));
    assert!(preview(list, &[("where2", "76111")]).contains("Cases counted, 76111;0:2 1:0 2:3 3:1 4:1\n"));

    let unclear = "t,a\n0,1\n1,2\n2,3\n3,4\n4,5\n5,6\n";
    let asked = preview(unclear, &[]);
    assert!(asked.contains(r#"<option value="" selected>Choose…</option><option value="a">"#));
    assert!(!asked.contains("Fit this series") && preview(unclear, &[("series", "a")]).starts_with("a: 6 values"));
}

#[test]
fn xls_and_ods_are_read_as_xlsx_is() {
    for name in ["workbooks/cases.xls", "workbooks/cases.ods"] {
        let filters = vec![("Región".to_owned(), "Ñuble & Maule".to_owned())];
        let found =
            read_with(fixture(name), &Reading { filters, series: Some("Casos".to_owned()), ..Reading::default() })
                .unwrap();
        assert_eq!(found.labels, ["2020-03-12", "2020-03-13", "2020-03-14"]);
        assert_eq!(found.values, [7.0, 1.125, 30.0]);
        assert!(found.says("The sheet `Casos` was read") && found.says("`#REF!` on line 6"), "{found:?}");
        assert_eq!(values(&fixture(name)[..1000]).unwrap_err(), "data-other-spreadsheet");
    }
}

fn ods(rows: &str) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    write!(archive, r#"<table:table table:name="s">{rows}</table:table>"#).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn xls_and_ods_cannot_expand_without_bound() {
    let row = |down: u64, across: u64, text: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{down}"><table:table-cell table:number-columns-repeated="{across}"><text:p>{text}</text:p></table:table-cell></table:table-row>"#
        )
    };
    // Three cases on one day are one row, repeated.
    let list = [row(1, 1, "date"), row(3, 1, "2020-03-01"), row(u64::MAX, u64::MAX, ""), row(1, 1, "2020-03-03")];
    assert_eq!(values(ods(&list.concat())).unwrap(), [3.0, 0.0, 1.0]);
    for (file, key) in [
        (fixture("workbooks/copies.xls"), "limit-unpacked"),
        (ods(&row(1, 1, &"a".repeat(20_000_000))), "limit-unpacked"),
        (ods(&row(1_000_000, 16_000, "1")), "limit-unpacked"),
        (ods(&row(1, 1_000_000_000, "1")), "limit-data-columns"),
    ] {
        assert_eq!(values(file).unwrap_err(), key);
    }
}

#[test]
fn a_damaged_xls_is_read_or_refused_and_never_panics() {
    let (whole, mut random) = (fixture("workbooks/cases.xls"), Xoshiro256PlusPlus::seed_from_u64(1));
    // The long notes fill the middle of the file.
    let places: Vec<usize> = (8..2000).chain(whole.len() - 6000..whole.len()).collect();
    for _ in 0..3000 {
        let mut file = whole.clone();
        (0..3).for_each(|_| file[places[random.random_range(0..places.len())]] = random.random());
        assert!(values(file).unwrap_or_default().iter().all(|value| value.is_finite()));
    }
}

#[test]
fn the_command_converts_and_averages() {
    let totals = "date,total\n2020-03-01,1\n2020-03-02,3\n2020-03-03,6\n2020-03-04,10\n2020-03-05,18\n";
    let run = |options: &str| {
        umbral_reading(&["data", "-"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(), totals.as_bytes())
    };
    assert_eq!(run("--convert new --average 3").output, "t,label,value\n2,2020-03-03,3\n3,2020-03-04,5\n");
    assert!(run("--convert cumulative").output.ends_with("4,2020-03-05,38\n"));
    assert!(run("--convert active --days 2").output.ends_with("3,2020-03-04,7\n4,2020-03-05,12\n"));
    assert!(["--average 0", "--average 9", "--days x"].iter().all(|options| !run(options).succeeded));
}
