use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use umbral::{
    data::{self, Conversion, Extracted, Order, Reading, Series},
    text::Message,
};

use crate::command::umbral_reading;

const DAYS: [(&str, f64); 4] = [("2020-03-12", 7.0), ("2020-03-13", 12.0), ("2020-03-14", 30.0), ("2020-03-15", 21.0)];

fn asking(series: &str) -> Reading {
    Reading { series: Some(series.to_owned()), ..Reading::default() }
}

fn extract(bytes: impl AsRef<[u8]>, reading: &Reading) -> Result<Extracted, Message> {
    data::open(bytes.as_ref(), reading)?.series(reading)
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, reading: &Reading, wanted: &[(&str, f64)]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let Extracted { series, notices, .. } = extract(bytes, reading).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let found: Vec<_> = series.known().into_iter().map(|[time, value]| (series.clock.label(time), value)).collect();
    assert_eq!(found, wanted.iter().map(|&(label, value)| (label.to_owned(), value)).collect::<Vec<_>>(), "{text}");
    notices.into_iter().map(|notice| notice.message.key.into_owned()).collect()
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>, reading: &Reading) -> String {
    extract(bytes, reading).err().expect("it was read").key.into_owned()
}

/// The four days, with each date and the separator as given.
fn table(header: &str, separator: &str, date: impl Fn(u32) -> String) -> String {
    let rows = (12..).zip(DAYS).map(|(day, (_, value))| format!("{}{separator}{value}\n", date(day)));
    format!("{header}{separator}Año niños\n") + &rows.collect::<String>()
}

fn iso(day: u32) -> String {
    format!("2020-03-{day}")
}

#[test]
fn every_encoding_and_separator_gives_the_same_series() {
    for separator in [",", ";", "\t", "|"] {
        let text = table("fecha", separator, iso);
        let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
        let files: [Vec<u8>; 7] = [
            text.clone().into(),
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.to_uppercase().into(),
        ];
        files.iter().for_each(|file| _ = assert_reads(file, &asking("Año niños"), &DAYS));
    }
}

#[test]
fn every_spelling_of_a_date_gives_the_same_series() {
    let spellings: [fn(u32) -> String; 11] = [
        |day| format!("{day}/3/2020"),
        |day| format!("03/{day}/2020"),
        |day| format!("{day}.03.2020"),
        |day| format!("2020/03/{day}"),
        |day| format!("202003{day}"),
        |day| format!("{day} de marzo de 2020"),
        |day| format!("{day}-MAR-2020"),
        |day| format!("March {day}, 2020"),
        |day| format!("2020-03-{day}T{}:00:00", 17 + day % 2),
        |day| format!("{day}/03/2020 00:00"),
        // Spreadsheets count from 30 December 1899, so 43 891 is 1 March 2020.
        |day| (43_890 + day).to_string(),
    ];
    spellings.into_iter().for_each(|date| _ = assert_reads(table("fecha", ";", date), &Reading::default(), &DAYS));
}

#[test]
fn what_surrounds_the_table_is_passed_over() {
    let text = table("date", ",", iso);
    let mut lines: Vec<&str> = text.lines().collect();
    lines[1..].reverse();
    for file in [
        format!("Ministerio de Salud\nCasos confirmados, 2020\n\n{text}"),
        format!("# made on 2020-04-01\n{text}\nFuente: boletín 12\n* Datos provisionales,\n"),
        text.replace("12\n", "12\n\n,\n"),
        format!("{text}Total,70\n"),
        lines.join("\n"),
    ] {
        assert_reads(file, &Reading::default(), &DAYS);
    }
}

#[test]
fn dates_may_run_across_with_totals_beside_and_below() {
    let file = "code,region,12-03-2020,13-03-2020,14-03-2020,15-03-2020,Total\n\
        1,Norte,3,2,10,1,16\n2,Sur,4,10,20,20,54\n,Total,7,12,30,21,70\n";
    assert!(assert_reads(file, &Reading::default(), &DAYS).contains(&"data-total-used".to_owned()));
    let south = [("2020-03-12", 4.0), ("2020-03-13", 10.0), ("2020-03-14", 20.0), ("2020-03-15", 20.0)];
    assert_reads(file, &asking("sur"), &south);
    assert_eq!(refusal(file, &asking("Este")), "data-row-unknown");
}

#[test]
fn rows_of_one_date_are_filtered_and_summed() {
    let file = "fecha;región;edad;casos\n2020-03-12;Ñuble;joven;1\n2020-03-12;Ñuble;mayor;2\n2020-03-12;Maule;mayor;40\n\
        2020-03-13;Ñuble;joven;5\n2020-03-13;Maule;joven;60\n";
    let within = |region: &str| Reading { filters: vec![("region".to_owned(), region.to_owned())], ..asking("casos") };
    let notices = assert_reads(file, &within("ÑUBLE"), &[("2020-03-12", 3.0), ("2020-03-13", 5.0)]);
    assert_eq!(notices, ["data-summed", "data-summed-over"]);
    assert_reads(file, &asking("casos"), &[("2020-03-12", 43.0), ("2020-03-13", 65.0)]);
    assert_eq!(refusal(file, &within("Lima")), "data-value-unknown");
    assert_eq!(refusal(file, &asking("muertes")), "data-column-unknown");
}

#[test]
fn weeks_are_dated_by_their_first_day() {
    // The CDC's calendar gives 2020 a week 53, from Sunday 27 December; ISO's runs from Monday the 28th.
    let sundays = [("2020-12-20", 1.0), ("2020-12-27", 2.0), ("2021-01-03", 3.0)];
    for file in [
        "año,semana,casos\n2020,52,1\n2020,53,2\n2021,1,3\n",
        "semana,casos\nSE 52/2020,1\nSE 53/2020,2\nSE 1/2021,3\n",
        "año;semana;casos\n2.020;52;1\n2.020;53;2\n2.021;1;3\n",
        "year,week,cases\nNaN,51,9\n2020,52,1\n2020,53,2\n2021,1,3\n",
        "epiweek,cases\n202052,1\n202053,2\n202101,3\n",
    ] {
        assert_reads(file, &Reading::default(), &sundays);
    }
    let mondays = [("2020-12-21", 1.0), ("2020-12-28", 2.0), ("2021-01-04", 3.0)];
    assert_reads("week,cases\n2020-W52,1\n2020-W53,2\n2021-W01,3\n", &Reading::default(), &mondays);
    let straight_on = [("51", 1.0), ("52", 2.0), ("53", 3.0), ("54", 4.0)];
    assert_reads("semana,casos\nSE 51,1\nSE 52,2\nSE 1,3\nSE 2,4\n", &Reading::default(), &straight_on);
}

#[test]
fn the_tables_of_statistics_offices_keep_their_years_apart() {
    let months = [("2019-01-01", 1.0), ("2019-02-01", 2.0), ("2020-01-01", 3.0), ("2020-02-01", 4.0)];
    for file in [
        "Ano;Jan;Fev;Total\n2019;1;2;3\n2020;3;4;7\nTotal;4;6;10\n",
        "Provincia;Periodo;Total\nLugo;2020M02;4\nLugo;2020M01;3\nLugo;2019M02;2\nLugo;2019M01;1\n",
        "geo\t2019-01\t2019-02\t2020-01\t2020-02\nES\t1 p\t2\t3 ep\t4 p\n",
    ] {
        assert_reads(file, &Reading::default(), &months);
    }
    let weeks = [("2019-12-15", 5.0), ("2019-12-22", 6.0), ("2019-12-29", 7.0), ("2020-01-05", 8.0)];
    assert_reads("Año,2019,,2020,\nSemana,51,52,1,2\nLima,5,6,7,8\n", &asking("Lima"), &weeks);
    let seasons = "Season,Week,Cases\n2019-20,52,6\n2019-20,1,7\n2019-20,2,9\n";
    assert_reads(seasons, &asking("Cases"), &[("52", 6.0), ("53", 7.0), ("54", 9.0)]);
    assert_reads(
        "Quarter,Cases\n2019 Q4,6\n2020 Q1,7\n",
        &Reading::default(),
        &[("2019-10-01", 6.0), ("2020-01-01", 7.0)],
    );
}

#[test]
fn the_counts_are_not_mistaken_for_another_column() {
    let list = "FECHA_CORTE;SEXO;FECHA_RESULTADO\n20220101;M;20200310\n20220101;F;20200310\n20220101;F;20200311\n";
    assert_reads(list, &Reading::default(), &[("2020-03-10", 2.0), ("2020-03-11", 1.0)]);
    assert_reads(
        "date,cases\n2023-01-01,<5\n2023-01-02,<5\n2023-01-03,12\n",
        &Reading::default(),
        &[("2023-01-03", 12.0)],
    );
    let grouped = ",Hombres,,Mujeres,\nFecha,Casos,Muertes,Casos,Muertes\n2020-03-01,10,1,20,2\n2020-03-02,11,2,22,3\n";
    assert_reads(grouped, &asking("Mujeres Casos"), &[("2020-03-01", 20.0), ("2020-03-02", 22.0)]);
    assert_eq!(refusal(grouped, &asking("Casos")), "data-column-unknown");
}

#[test]
fn what_could_be_read_two_ways_is_asked_about() {
    let dates = "date,cases\n03/04/2020,1\n04/04/2020,2\n05/04/2020,3\n";
    assert_eq!(refusal(dates, &Reading::default()), "data-order-ambiguous");
    let in_order = |order: Order| Reading { order: Some(order), ..Reading::default() };
    assert_reads(dates, &in_order(Order::DayFirst), &[("2020-04-03", 1.0), ("2020-04-04", 2.0), ("2020-04-05", 3.0)]);
    assert_reads(dates, &in_order(Order::MonthFirst), &[("2020-03-04", 1.0), ("2020-04-04", 2.0), ("2020-05-04", 3.0)]);

    let numbers = "day;cases\n1;1.234\n2;2.500\n";
    assert_eq!(refusal(numbers, &Reading::default()), "data-number-ambiguous");
    let with_mark = |mark: char| Reading { decimal_mark: Some(mark), ..Reading::default() };
    assert_reads(numbers, &with_mark(','), &[("1", 1234.0), ("2", 2500.0)]);
    assert_reads(numbers, &with_mark('.'), &[("1", 1.234), ("2", 2.5)]);
    assert_reads("day;cases;r\n1;1.234;0,9\n2;2.500;1,25\n", &asking("cases"), &[("1", 1234.0), ("2", 2500.0)]);
    assert_reads("day,cases\n1,\"1,234.5\"\n2,7\n", &Reading::default(), &[("1", 1234.5), ("2", 7.0)]);

    let reply = umbral_reading(&["data", "-"], dates.as_bytes());
    assert!(!reply.succeeded && reply.output.is_empty() && reply.errors.contains("--dates dmy"));
}

#[test]
fn blanks_gaps_and_dashes_are_not_zeros() {
    let file = "date,cases\n2020-03-01,4\n2020-03-02,\n2020-03-03,-\n2020-03-04,9\n2020-03-08,2\n";
    let reply = umbral_reading(&["data", "-"], file.as_bytes());
    assert_eq!(
        reply.output,
        "t,label,value\n0,2020-03-01,4\n1,2020-03-02,\n2,2020-03-03,\n3,2020-03-04,9\n7,2020-03-08,2\n"
    );
    assert!(reply.errors.contains("is read as missing") && reply.errors.contains("a gap, after 2020-03-04"));
    assert!(umbral_reading(&["data", "-", "--dashes", "zero"], file.as_bytes()).output.contains("2,2020-03-03,0\n"));
}

#[test]
fn a_workbook_is_read_from_its_sheet_of_data() {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Notas").unwrap().write(0, 0, "Datos provisionales").unwrap();
    for (name, factor) in [("Casos", 1.0), ("Tasas", 0.125)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 1, "Vigilancia").unwrap().write_row(2, 1, ["Fecha", "Valor"]).unwrap();
        for (row, (date, value)) in (3..).zip(DAYS) {
            let (date, format) = (ExcelDateTime::parse_from_str(date).unwrap(), Format::new().set_num_format("d/m/yy"));
            sheet.write_with_format(row, 1, &date, &format).unwrap().write(row, 2, factor * value).unwrap();
        }
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(assert_reads(&bytes, &Reading::default(), &DAYS), ["data-sheet-chosen"]);
    let on = |sheet: &str| Reading { sheet: Some(sheet.to_owned()), ..Reading::default() };
    assert_reads(&bytes, &on("tasas"), &DAYS.map(|(date, value)| (date, value / 8.0)));
    assert_eq!(refusal(&bytes, &on("Muertes")), "data-sheet-unknown");
    assert_eq!(refusal(&bytes[..bytes.len() / 2], &Reading::default()), "data-workbook-damaged");
}

#[test]
fn what_is_no_table_is_refused_with_its_cause() {
    let rows = "t,x\n".to_owned() + &"1,1\n".repeat(1_000_100);
    let files: [(&[u8], &str); 7] = [
        (b"date,cases\n2020-03-01,\n2020-03-02,\n2020-03-03,\n", "data-no-numbers"),
        (b"", "data-empty"),
        (b"<html><table></table></html>", "data-markup"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "data-other-spreadsheet"),
        (b"Dear all,\nthe figures follow tomorrow.\n", "data-no-numbers"),
        (b"date,cases\n2020-03-01,999\n2020-03-02,1,200\n2020-03-03,998\n", "data-extra-cells"),
        (rows.as_bytes(), "limit-data-rows"),
    ];
    files.into_iter().for_each(|(file, key)| assert_eq!(refusal(file, &Reading::default()), key));
}

#[test]
fn counts_are_converted_but_never_across_a_gap() {
    let converted = |packed: &str, conversion: Conversion, average: usize| -> Vec<[f64; 2]> {
        let (data, _) = Series::unpack(packed).unwrap().converted(conversion, average);
        data.into_iter().map(|datum| [datum.time, datum.value]).collect()
    };
    let (totals, new) = (";;1,3,6,10,6:30,31", ";;1,2,3,4,8");
    assert_eq!(converted(totals, Conversion::ToNew, 1), [[1.0, 2.0], [2.0, 3.0], [3.0, 4.0], [7.0, 1.0]]);
    let active = [[0.0, 1.0], [1.0, 3.0], [2.0, 5.0], [3.0, 7.0]];
    assert_eq!(converted(totals, Conversion::CumulativeToActive(2.0), 1), active);
    assert_eq!(converted(new, Conversion::NewToActive(2.0), 1)[..4], active);
    assert_eq!(converted(new, Conversion::ToCumulative, 1)[4], [4.0, 18.0]);
    assert_eq!(converted(new, Conversion::None, 3), [[1.0, 2.0], [2.0, 3.0], [3.0, 5.0]]);
}

#[test]
fn a_downward_correction_is_pointed_out() {
    let remarks = Series::unpack("2020-03-01;;10,20,40,39,80,160").unwrap().remarks();
    assert_eq!(remarks[0].message.to_string(), "The count is corrected downward once, at 2020-03-04.");
}
