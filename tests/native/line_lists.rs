//! Tables with a row for each case, and the tables of counts that resemble them.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use umbral::{
    data::{self, Reading},
    text::Date,
};

use crate::{command::umbral_reading, support::read};

/// The cases on each day of the two lists in `tests/reference/faults`.
pub const CURVE: [f64; 12] = [1.0, 0.0, 0.0, 2.0, 1.0, 0.0, 3.0, 4.0, 2.0, 6.0, 5.0, 9.0];
const DEATHS: [f64; 8] = [0.0, 1.0, 1.0, 3.0, 4.0, 7.0, 7.0, 12.0];

#[derive(Debug)]
pub struct Read {
    pub labels: Vec<String>,
    pub values: Vec<f64>,
    pub notices: Vec<String>,
}

/// A refusal is given by its key.
pub fn read_with(file: impl AsRef<[u8]>, reading: &Reading) -> Result<Read, String> {
    let found = data::open(file.as_ref(), reading).and_then(|opened| opened.series(reading));
    let data::Extracted { series, notices, .. } = found.map_err(|refusal| refusal.key.into_owned())?;
    Ok(Read {
        labels: series.known().iter().map(|point| series.clock.label(point[0])).collect(),
        values: series.known().iter().map(|point| point[1]).collect(),
        notices: notices.iter().map(|notice| notice.message.to_string()).collect(),
    })
}

pub fn values(file: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    read_with(file, &Reading::default()).map(|found| found.values)
}

impl Read {
    pub fn says(&self, words: &str) -> bool {
        self.notices.iter().any(|notice| notice.contains(words))
    }
}

/// Counted from 1 March 2023.
fn date(day: usize) -> String {
    Date::of_day(19_417.0 + day as f64).iso()
}

/// A row for each case of `CURVE`, from its number and its day.
fn list(header: &str, row: impl Fn(usize, usize) -> String) -> String {
    let days = CURVE.iter().enumerate().flat_map(|(day, &cases)| vec![day; cases as usize]);
    days.enumerate().fold(format!("{header}\n"), |text, (case, day)| text + &row(case + 1, day) + "\n")
}

/// A row for each value of `DEATHS`, from its day and that value.
fn daily(header: &str, row: impl Fn(usize, f64) -> String) -> String {
    DEATHS.iter().enumerate().fold(format!("{header}\n"), |text, (day, &value)| text + &row(day, value) + "\n")
}

fn age(case: usize) -> usize {
    case * 37 % 89
}

#[test]
fn a_list_is_counted_and_its_quiet_days_are_zeros() {
    for name in ["line-list-with-ids", "line-list-quiet-days"] {
        let found = read_with(read(&format!("tests/reference/faults/{name}.csv")), &Reading::default()).unwrap();
        assert_eq!((&found.values[..], &found.labels[1][..]), (&CURVE[..], "2023-03-02"));
        assert!(found.says("each row is counted as one case") && found.says("3 periods have no row"));
    }
    for file in [
        list("date", |_, day| date(day)),
        list("Caso,Fecha", |case, day| format!("{case},{}", date(day))),
        list("case,onset", |case, day| format!("#{case},{}", date(day))),
        list("id,day,age", |case, day| format!("{case},{day},{}", age(case))),
        list("id,hora,sexo", |case, day| {
            format!("{case},{} {:02}:{case:02},{}", date(day), case % 24, ["M", "F"][case % 2])
        }),
        list("id,data,idade,febre", |case, day| format!("{case},{},{},{}", date(day), age(case), case % 2 + 1)),
        list("date,age,cases", |case, day| format!("{},{},1", date(day), age(case))),
        list("id,date,age,died", |case, day| format!("{case},{},{},{}", date(day), age(case), case % 2)),
        list("id,date,age,contacts", |case, day| format!("{case},{},{},{}", date(day), age(case), case % 7)),
    ] {
        assert_eq!(values(&file).as_deref(), Ok(&CURVE[..]), "{file}");
    }
    let rare = "id,date,age\n1,2023-03-01,30\n2,2023-03-03,41\n3,2023-03-04,7\n4,2023-03-08,66\n";
    assert_eq!(values(rare).unwrap(), [1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn a_list_is_counted_by_the_period_that_dates_it() {
    let weekly = |case: usize, week: usize| {
        let (year, week) = if week < 3 { (2022, week + 50) } else { (2023, week - 2) };
        format!("{},{year},{week},{},{}", 40_000 + case, case % 12 + 1, 1950 + age(case) / 2)
    };
    for (file, second) in [
        (list("id,año,semana,edad en meses,año de nacimiento", weekly), "2022-12-18"),
        (list("id,inicio", |case, week| format!("{case},{}", date(7 * week))), "2023-03-08"),
        (list("id,mes", |case, month| format!("{case},2023-{:02}", month + 1)), "2023-02-01"),
        (list("id,year", |case, year| format!("{case},{}", 2000 + year)), "2001"),
        (list("week,town", |case, week| format!("{},Town {}", (week + 45) % 52 + 1, case % 9)), "47"),
    ] {
        let found = read_with(&file, &Reading::default()).unwrap();
        assert_eq!((&found.values[..], &found.labels[1][..]), (&CURVE[..], second), "{file}");
    }
}

#[test]
fn a_mistyped_year_in_a_list_is_pointed_out() {
    let file =
        list("id,date", |case, day| format!("{case},{}", if case == 4 { "2022-03-05".to_owned() } else { date(day) }));
    assert!(read_with(file, &Reading::default()).unwrap().says("no case between 2022-03-05 and 2023-03-01"));
    assert_eq!(values("id,t\n1,0\n2,0\n3,1\n4,1e90\n").unwrap_err(), "limit-counted");
}

#[test]
fn generated_lists_are_counted_whatever_their_language_and_order() {
    // The last is Czech, of which no word is known.
    const HEADINGS: [[&str; 7]; 6] = [
        ["Date of onset", "Case ID", "Age", "Sex", "District", "Postcode", "Date of birth"],
        ["fecha_sintomas", "Nº", "edad", "sexo", "municipio", "cod_mun", "fecha_nacimiento"],
        ["DT_SIN_PRI", "NU_NOTIFIC", "NU_IDADE_N", "CS_SEXO", "BAIRRO", "ID_MUNICIP", "DT_NASC"],
        ["Meldedatum", "Nr", "Alter", "Geschlecht", "Kreis", "PLZ", "Geburtsdatum"],
        ["data", "scheda", "età", "sesso", "comune", "codice ISTAT", "data di nascita"],
        ["den hlášení", "pořadí", "věk", "pohlaví", "okres", "obec", "narozen"],
    ];
    for seed in 0..300 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (headings, first_id) =
            (HEADINGS[seed as usize % 6], [1, 501, 43_000, 2_023_000][random.random_range(0..4)]);
        let (mut rows, mut wanted) = (Vec::new(), [vec![0.0; 30], vec![0.0; 30]]);
        for case in 0..random.random_range(60..200) {
            let (day, place) = (random.random_range(0..30).max(random.random_range(0..30)), random.random_range(0..3));
            let age: usize = random.random_range(0..90);
            wanted[0][day] += 1.0;
            wanted[1][day] += f64::from(place == 1);
            rows.push([
                date(day),
                (first_id + case).to_string(),
                age.to_string(),
                ["M", "F"][random.random_range(0..2)].to_owned(),
                ["Norte", "Sur", "Este"][place].to_owned(),
                ["05001", "11001", "76111"][place].to_owned(),
                format!("{}-01-{:02}", 2023 - age, case % 28 + 1),
            ]);
        }
        if random.random() {
            rows.shuffle(&mut random);
        }
        let mut columns: Vec<usize> =
            (0..7).filter(|&column| [0, 3, 4].contains(&column) || random.random_bool(0.7)).collect();
        columns.shuffle(&mut random);
        let line = |cells: [&str; 7]| columns.iter().map(|&column| cells[column]).collect::<Vec<_>>().join(";") + "\n";
        let file = rows.iter().fold(line(headings), |text, row| text + &line(row.each_ref().map(String::as_str)));
        for (wanted, filters) in wanted.iter().zip([Vec::new(), vec![(headings[4].to_owned(), "sur".to_owned())]]) {
            let found = read_with(&file, &Reading { filters, ..Reading::default() }).map(|found| found.values);
            let [first, last] =
                [wanted.iter().position(|cases| *cases > 0.0), wanted.iter().rposition(|cases| *cases > 0.0)];
            assert_eq!(found.as_deref(), Ok(&wanted[first.unwrap()..=last.unwrap()]), "seed {seed}\n{file}");
        }
    }
}

#[test]
fn a_running_number_or_a_code_is_not_the_count() {
    for file in [
        read("tests/reference/faults/bulletin-number.csv"),
        daily("a,fecha,b", |day, value| format!("{},{},{value}", day + 30, date(day))),
        daily("a,date,deaths", |day, value| format!("{},{},{value}", 7_000_000 + age(day), date(day))),
        daily("N,fecha,b", |day, value| format!("{},{},{value}", day + 1, date(day))),
        daily("case number,date,deaths", |day, value| format!("{},{},{value}", day + 1, date(day))),
        daily("fecha,mun,edad media,en cama", |day, value| format!("{},5001,{},{value}", date(day), 40 + day % 3)),
        daily("fila,a,fecha,b,c", |day, value| {
            format!("{},{},{},1,{value}\n{},{1},{2},2,0", 2 * day, day + 3, date(day), 2 * day + 1)
        }),
    ] {
        assert_eq!(values(&file).as_deref(), Ok(&DEATHS[..]), "{file}");
    }
}

#[test]
fn a_count_that_rises_is_kept() {
    let ones: Vec<f64> = (1..=8).map(f64::from).collect();
    for heading in ["cases", "óbitos", "total", "age 0-4 cases"] {
        let file = daily(&format!("date,{heading},b"), |day, value| format!("{},{},{value}", date(day), day + 1));
        assert_eq!(values(file).unwrap(), ones);
    }
    for heading in ["age 0-4", "type A", "deaths per day"] {
        assert_eq!(
            values(daily(&format!("date,{heading}"), |day, value| format!("{},{value}", date(day)))).unwrap(),
            DEATHS
        );
    }
    let totals = [1.0, 2.0, 4.0, 7.0, 11.0, 12.0, 19.0, 30.0];
    assert_eq!(
        values(daily("date,a,b", |day, value| format!("{},{},{value}", date(day), totals[day]))).unwrap(),
        totals
    );
    assert_eq!(
        values(daily("year,population", |year, _| format!("{},{}", 1900 + year, totals[year]))).unwrap(),
        totals
    );
}

#[test]
fn a_table_that_leaves_out_its_zeros_is_added_up_with_a_warning() {
    let file = daily("date,town,a", |day, value| match day % 2 {
        0 => format!("{},Ica,{value}", date(day)),
        _ => format!("{0},Ica,{1}\n{0},Puno,1", date(day), value - 1.0),
    });
    let found = read_with(&file, &Reading::default()).unwrap();
    assert!(found.values == DEATHS && found.says("`a` was added up as counts"), "{found:?}");
    assert!(umbral_reading(&["data", "-"], file.as_bytes()).errors.contains("Use `--series \"#\"`"));
}

#[test]
fn what_may_or_may_not_be_a_count_is_asked_about() {
    let lone = daily("date,a", |day, _| format!("{},{}", date(day), day + 1));
    for file in [
        lone.clone(),
        daily("date,a,b", |case, _| format!("{},{},{}", date(case * case), age(case) % 14, ["M", "F"][case % 2])),
        daily("date,a,b", |day, value| format!("{},{},{value}", date(day), day + 1 + day / 5)),
        list("casos,fecha", |case, day| format!("{case},{}", date(day))),
        list("fecha,a", |case, day| format!("{},{}", date(day), age(case))),
        list("date,town,deaths", |case, day| format!("{},{},{}", date(day), ["Ica", "Puno"][case % 2], case % 3 / 2)),
    ] {
        assert_eq!(values(&file).unwrap_err(), "data-count-unclear", "{file}");
    }
    let emptied = daily("date,region,cases", |day, _| format!("{0},Norte,\n{0},Sur,", date(day)));
    assert_eq!(values(emptied).unwrap_err(), "data-count-missing");

    let asked = umbral_reading(&["data", "-"], lone.as_bytes());
    assert!(
        !asked.succeeded && asked.output.is_empty() && asked.errors.contains("`--series COLUMN`, `--series \"#\"`")
    );
    assert!(umbral_reading(&["data", "-", "--series", "a"], lone.as_bytes()).output.ends_with("7,2023-03-08,8\n"));
    assert!(umbral_reading(&["data", "-", "--series", "#"], lone.as_bytes()).output.ends_with("7,2023-03-08,1\n"));
}

#[test]
fn a_case_without_a_date_is_never_dropped_without_a_word() {
    for spoilt in ["#REF!", "#¿NOMBRE?", "sin dato", "2023-02-30"] {
        for (lost, header) in
            [1, 2, 20].into_iter().flat_map(|lost| ["fecha", "fecha,sexo"].map(|header| (lost, header)))
        {
            let rest = if header.contains(',') { ",F" } else { "" };
            let file = list(header, |case, day| if case == lost { spoilt.to_owned() } else { date(day) } + rest);
            let found = read_with(&file, &Reading::default()).unwrap();
            assert_eq!(found.values.iter().sum::<f64>(), 32.0, "{file}");
            assert!(found.says(&format!("`{spoilt}` on line {}", lost + 1)), "{file}");
        }
    }
    let blank = list("id,fecha", |case, day| format!("{case},{}", if case == 9 { String::new() } else { date(day) }));
    assert!(read_with(blank, &Reading::default()).unwrap().says("blank for its time, and is left out: see line 10"));
}
