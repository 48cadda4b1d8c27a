//! Finds the table in a grid: its header, its rows, which way time runs, and what each column is.

use std::{
    collections::HashSet,
    hash::{DefaultHasher, Hash, Hasher},
};

use super::{
    Reading,
    grid::{Grid, check_area, sampled},
    number::{Numeral, Placeholder},
    stamp::{Form, Stamp, is_year},
    timeline::{Source, are_dates},
    words::{self, DATE, DAY, HOUR, MONTH, TIME, WEEK, YEAR, key, mentions},
};
use crate::{message, text::Message};

const SAMPLE: usize = 400;
/// A header is looked for this far down.
const DEEPEST_HEADER: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Blank,
    Number,
    Time,
    Text,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    /// What the row above the header has there, which may be the name that a person would use.
    pub(super) upper: String,
    kind: Kind,
    /// Whether most of its cells are blank.
    pub(super) is_sparse: bool,
}

#[derive(Clone, Debug)]
pub(super) enum TimeAxis {
    /// A column, with those of the year and the month where it needs them.
    Down { column: usize, year: Option<usize>, month: Option<usize> },
    /// The columns whose headers are times.
    Across(Vec<usize>),
    /// There is none, and the rows are counted.
    Rows,
}

pub struct Table {
    pub(super) grid: Grid,
    pub columns: Vec<Column>,
    pub(super) header: Option<usize>,
    /// All below the header but comments.
    pub(super) rows: Vec<usize>,
    pub(super) time: TimeAxis,
}

fn kind(cell: &str) -> Kind {
    match Placeholder::read(cell) {
        Some(_) => Kind::Blank,
        // A count that is withheld, as `<5`, has no value but stands in a column of numbers.
        None if Numeral::read(cell.trim_start_matches(['<', '≤']).trim_start()).is_some() => Kind::Number,
        None if Stamp::read(cell).is_some() => Kind::Time,
        None => Kind::Text,
    }
}

fn whole(cell: &str) -> Option<i64> {
    cell.parse::<f64>().ok().filter(|number| number.fract() == 0.0).map(|number| number as i64)
}

/// A spreadsheet may have given it a thousands separator.
pub(super) fn year_in(cell: &str) -> Option<i64> {
    let grouped = || {
        cell.strip_prefix(['1', '2'])?
            .strip_prefix(['.', ',', ' ', '\u{a0}', '\u{202f}'])
            .filter(|rest| rest.len() == 3)
    };
    let joined = grouped().map(|rest| format!("{}{rest}", &cell[..1]));
    whole(joined.as_deref().unwrap_or(cell)).filter(|year| is_year(*year))
}

/// The columns in which a row has times that run across.
fn times_across(grid: &Grid, row: usize, below: &[usize]) -> Option<Vec<usize>> {
    let of_kind = |wanted: Kind| {
        (0..grid.width(row)).filter(|&column| kind(grid.cell(row, column)) == wanted).collect::<Vec<_>>()
    };
    let (stamps, numbers) = (of_kind(Kind::Time), of_kind(Kind::Number));
    let is_over = |columns: &[usize], wanted: Kind| {
        below.iter().take(6).any(|&next| columns.iter().any(|&column| kind(grid.cell(next, column)) == wanted))
    };
    let distinct = stamps.iter().map(|&column| grid.cell(row, column)).collect::<HashSet<_>>().len();
    // A title may have two dates in it, over a header and its table.
    let is_titled = stamps.len() < 4
        && below.first().is_some_and(|&next| stamps.iter().any(|&column| kind(grid.cell(next, column)) == Kind::Text));
    if distinct >= 2
        && numbers.is_empty()
        && is_over(&stamps, Kind::Number)
        && !is_over(&stamps, Kind::Time)
        && !is_titled
    {
        return Some(stamps);
    }
    let values: Vec<i64> = numbers.iter().map(|&column| whole(grid.cell(row, column))).collect::<Option<_>>()?;
    let step = values.get(1)? - values[0];
    let is_even = |pair: &[i64]| pair[1] - pair[0] == step || (pair[0].max(pair[1]) >= 52 && pair[0].min(pair[1]) == 1);
    let is_regular = [1, 7].contains(&step.abs()) && values.windows(2).all(is_even);
    let are_dated = are_dates(grid.cell(row, 0), &values.iter().map(|&value| value as f64).collect::<Vec<_>>());
    (values.len() >= 4
        && stamps.is_empty()
        && numbers[0] > 0
        && (is_regular || are_dated)
        && is_over(&numbers, Kind::Number))
    .then_some(numbers)
}

/// As in `2019-20`.
fn is_season(form: Form) -> bool {
    matches!(form, Form::Pair { year, part } if part == (year + 1) % 100)
}

/// The commonest kind in a column, blanks aside.
fn column_kind(grid: &Grid, rows: &[usize], column: usize) -> Kind {
    let mut counts = [0; 4];
    rows.iter().for_each(|&row| counts[kind(grid.cell(row, column)) as usize] += 1);
    let commonest = [Kind::Text, Kind::Number, Kind::Time].into_iter().max_by_key(|&kind| counts[kind as usize]);
    commonest.filter(|&kind| counts[kind as usize] > 0).unwrap_or(Kind::Blank)
}

/// The last row of words over the columns of numbers and times, before those begin.
fn header_above(grid: &Grid, rows: &[usize]) -> Result<Option<usize>, Message> {
    let sample = sampled(rows, SAMPLE);
    let width = sample.iter().map(|&row| grid.width(row)).max().unwrap_or(0).min(2000);
    let count = |column: usize| {
        sample.iter().filter(|&&row| matches!(kind(grid.cell(row, column)), Kind::Number | Kind::Time)).count()
    };
    let counts: Vec<usize> = (0..width).map(count).collect();
    let most = counts.iter().copied().max().filter(|most| *most > 0).ok_or_else(|| message!("data-no-numbers"))?;
    let typed: Vec<usize> = (0..width).filter(|&column| 10 * counts[column] >= 3 * most).collect();
    let tally = |row: usize, wanted: &[Kind]| {
        typed.iter().filter(|&&column| wanted.contains(&kind(grid.cell(row, column)))).count()
    };
    let is_data = |&row: &usize| {
        tally(row, &[Kind::Number, Kind::Time]) >= typed.len().min(2) && 2 * tally(row, &[Kind::Text]) < typed.len()
    };
    let is_header = |&row: &usize| {
        // A row of data with a word in place of its number still has its time.
        let has_time = tally(row, &[Kind::Time]) > 0 || kind(grid.cell(row, typed[0])) == Kind::Number;
        2 * tally(row, &[Kind::Text]) >= typed.len() && grid.width(row) > typed[typed.len().min(2) - 1] && !has_time
    };
    let first = (0..rows.len())
        .find(|&place| is_data(&rows[place]) && rows.get(place + 1).is_none_or(|next| !is_header(next)))
        .unwrap_or(rows.len());
    let is_total = |&row: &usize| tally(row, &[Kind::Number]) > 0 && words::is_total_word(grid.cell(row, 0));
    let own = rows[..first].iter().copied().rfind(|row| is_header(row) && !is_total(row));
    // Programs often write the header as a comment.
    let commented = || {
        rows.get(first)?
            .checked_sub(1)
            .filter(|&row| grid.is_comment(row) && is_header(&row) && grid.width(row) == grid.width(row + 1))
    };
    Ok(own.or_else(commented))
}

impl Table {
    pub(super) fn of(grid: Grid, reading: &Reading) -> Result<Self, Message> {
        let all: Vec<usize> = (0..grid.height()).filter(|&row| !grid.is_comment(row)).collect();
        if all.is_empty() {
            return Err(message!("data-empty"));
        }
        let mut wide = None;
        for (place, &row) in all.iter().enumerate().take(DEEPEST_HEADER).filter(|_| reading.time.is_none()) {
            // Numbers that happen to count up, under a row of names, are data.
            let is_named = |columns: &Vec<usize>| {
                let names = |above: usize| {
                    columns.iter().filter(|&&column| kind(grid.cell(above, column)) == Kind::Text).count()
                };
                kind(grid.cell(row, columns[0])) == Kind::Number
                    && place > 0
                    && 2 * names(all[place - 1]) > columns.len()
            };
            wide = times_across(&grid, row, &all[place + 1..])
                .filter(|columns| !is_named(columns))
                .map(|columns| (row, columns));
            let is_year_row = grid.cells(row).filter_map(whole).all(is_year);
            if wide.is_some()
                || (!is_year_row && grid.cells(row).filter(|cell| kind(cell) == Kind::Number).count() >= 3)
            {
                break;
            }
        }
        let header = match &wide {
            Some((row, _)) => Some(*row),
            None => header_above(&grid, &all)?,
        };
        let is_repeat = |row: usize| header.is_some_and(|header| grid.cells(row).eq(grid.cells(header)));
        let rows: Vec<usize> =
            all.into_iter().filter(|&row| header.is_none_or(|header| row > header) && !is_repeat(row)).collect();
        let mut table = Self { grid, columns: Vec::new(), header, rows, time: TimeAxis::Rows };
        table.name_columns()?;
        table.time = match wide {
            Some((_, columns)) => TimeAxis::Across(columns),
            None => table.time_down(reading)?,
        };
        Ok(table)
    }

    fn name_columns(&mut self) -> Result<(), Message> {
        let grid = &self.grid;
        let has_figures = |&row: &usize| grid.cells(row).any(|cell| matches!(kind(cell), Kind::Number | Kind::Time));
        let sample: Vec<usize> = sampled(&self.rows, SAMPLE).into_iter().filter(has_figures).collect();
        let widest = sample.iter().map(|&row| grid.width(row)).max().ok_or_else(|| message!("data-no-numbers"))?;
        let width = self.header.map_or(widest, |header| grid.width(header));
        check_area(width.saturating_mul(self.rows.len()))?;
        // An unquoted comma in a number would move every later cell of its row.
        let is_overfull = |&&row: &&usize| {
            grid.width(row) > width && grid.cells(row).skip(width).any(|cell| kind(cell) == Kind::Number)
        };
        if let Some(&row) = self.rows.iter().find(is_overfull) {
            return Err(message!("data-extra-cells", line = grid.line(row)));
        }
        let above = self
            .header
            .and_then(|header| header.checked_sub(1))
            .filter(|&above| grid.width(above) == width && !grid.is_comment(above));
        // Names that repeat are told apart by the groups above them, each of which holds until the next.
        let repeats = self.header.filter(|&header| {
            let names = || grid.cells(header).filter(|cell| kind(cell) == Kind::Text);
            names().collect::<HashSet<_>>().len() < names().count()
        });
        let groups = repeats
            .and_then(|header| header.checked_sub(1))
            .filter(|&above| grid.cells(above).filter(|cell| !cell.is_empty()).count() > 1);
        let (mut seen, mut group) = (HashSet::new(), "");
        for column in 0..width {
            group = groups.map(|above| grid.cell(above, column)).filter(|cell| !cell.is_empty()).unwrap_or(group);
            let written = self.header.map_or("", |header| grid.cell(header, column));
            let written = if column == 0 && written.len() > 1 {
                written.trim_start_matches(['#', '/', '%', ' '])
            } else {
                written
            };
            let written = group.split_whitespace().chain(written.split_whitespace()).collect::<Vec<_>>().join(" ");
            let name = match written {
                _ if written.is_empty() => (column + 1).to_string(),
                _ if seen.insert(written.clone()) => written,
                _ => format!("{written} ({})", column + 1),
            };
            let upper = above.map_or("", |above| grid.cell(above, column)).to_owned();
            let sample = &sample[..sample.len().min(200_000 / width).max(1)];
            let is_sparse = 2 * sample.iter().filter(|&&row| grid.cell(row, column).is_empty()).count() > sample.len();
            self.columns.push(Column { name, upper, kind: column_kind(grid, sample, column), is_sparse });
        }
        Ok(())
    }

    pub(super) fn column(&self, name: &str) -> Option<usize> {
        let among =
            |part: fn(&Column) -> &String| words::find(name, &self.columns.iter().map(part).collect::<Vec<_>>());
        among(|column| &column.name).or_else(|| among(|column| &column.upper).filter(|_| !name.is_empty()))
    }

    pub(super) fn unknown_column(&self, name: &str, among: &[usize]) -> Message {
        let known: Vec<&String> = among.iter().map(|&column| &self.columns[column].name).collect();
        message!("data-column-unknown", name = words::excerpt(name), known = words::listed(&known))
    }

    fn time_down(&self, reading: &Reading) -> Result<TimeAxis, Message> {
        let (sample, all) = (sampled(&self.rows, SAMPLE), 0..self.columns.len());
        let cells = |column: usize| sample.iter().map(move |&row| self.grid.cell(row, column));
        let numbers = |column: usize| {
            cells(column).filter_map(|cell| cell.replace(',', ".").parse::<f64>().ok()).collect::<Vec<f64>>()
        };
        let is_named = |column: usize, list: &str| {
            mentions(&self.columns[column].name, list) || mentions(&self.columns[column].upper, list)
        };
        let is_numeric = |column: usize| self.columns[column].kind == Kind::Number;
        let counted = |list: &str, fits: &dyn Fn(f64) -> bool| {
            let fitting = all.clone().filter(|&column| {
                is_numeric(column) && is_named(column, list) && numbers(column).into_iter().all(fits)
            });
            // "Week" before "cases in the week".
            fitting.min_by_key(|&column| {
                (mentions(&self.columns[column].name, words::CASES), self.columns[column].name.len().min(24))
            })
        };
        let spelt = |wanted: &dyn Fn(Form) -> bool| {
            let has = |&column: &usize| {
                self.columns[column].kind == Kind::Time
                    && cells(column).filter_map(Stamp::read).take(5).all(|stamp| wanted(stamp.form))
            };
            // The first, unless it is only the date on which the file was made.
            let varies = |&column: &usize| {
                cells(column).filter(|cell| kind(cell) == Kind::Time).collect::<HashSet<_>>().len() > 1
            };
            all.clone().filter(has).find(varies).or_else(|| all.clone().find(has).filter(|_| sample.len() < 2))
        };
        // One spoilt cell must not lose the year, or the weeks of different years would be added up.
        let has_years = |&column: &usize| {
            let years = cells(column).filter_map(year_in).count();
            is_named(column, YEAR)
                && years > 0
                && 4 * years >= 3 * cells(column).filter(|cell| kind(cell) == Kind::Number).count()
        };
        let year = all.clone().filter(has_years).min_by_key(|&column| {
            (mentions(&self.columns[column].name, words::CASES), self.columns[column].name.len().min(24))
        });
        let month = counted(MONTH, &|number| (1.0..=12.0).contains(&number))
            .or_else(|| spelt(&|form| matches!(form, Form::Named { day: None, year: None, .. })));
        let rises = |&column: &usize| {
            let numbers = numbers(column);
            let (first, name) = (&numbers[..numbers.len().min(SAMPLE / 2)], &self.columns[column].name);
            let is_even = first.len() >= 2
                && first[1] != first[0]
                && first.windows(2).all(|pair| ((pair[1] - pair[0]) / (first[1] - first[0]) - 1.0).abs() < 1e-6);
            let is_ordered = first.windows(2).all(|pair| pair[0] < pair[1]) && self.header.is_none();
            is_numeric(column)
                && all.clone().any(|other| other != column && is_numeric(other))
                && (is_even || is_ordered)
                && !mentions(name, words::CASES)
        };
        let found = || {
            spelt(&|form| matches!(form, Form::Date(_) | Form::Triple(_) | Form::Named { day: Some(_), .. }))
                .or_else(|| {
                    let dated = all.clone().filter(|&column| {
                        is_numeric(column)
                            && are_dates(&self.columns[column].name, &numbers(column))
                            && (column == 0 || is_named(column, DATE))
                    });
                    dated.min_by_key(|&column| numbers(column).windows(2).all(|pair| pair[0] == pair[1]))
                })
                .or_else(|| month.and(counted(DAY, &|number| (1.0..=31.0).contains(&number))))
                .or_else(|| {
                    spelt(&|form| {
                        matches!(form, Form::Week { .. }) || (matches!(form, Form::Pair { .. }) && !is_season(form))
                    })
                })
                .or_else(|| counted(WEEK, &|number| (1.0..=53.0).contains(&number) || is_year(number as i64 / 100)))
                .or_else(|| spelt(&|_| true))
                .or(year.and(month))
                .or_else(|| {
                    [TIME, DAY, WEEK, MONTH, HOUR, YEAR]
                        .into_iter()
                        .filter_map(|list| counted(list, &|_| true))
                        .find(|&column| !mentions(&self.columns[column].name, words::CASES))
                })
                .or_else(|| {
                    all.clone().find(|&column| {
                        cells(column)
                            .take(3)
                            .all(|cell| mentions(cell, DAY) && cell.ends_with(|c: char| c.is_ascii_digit()))
                    })
                })
                .or_else(|| all.clone().find(|&column| is_named(column, DATE)))
                .or_else(|| all.clone().take(1).find(rises))
        };
        let column = match &reading.time {
            Some(name) => {
                Some(self.column(name).ok_or_else(|| self.unknown_column(name, &all.clone().collect::<Vec<_>>()))?)
            }
            None => found(),
        };
        let apart = |part: Option<usize>| part.filter(|part| Some(*part) != column);
        let month = apart(month).filter(|_| column.is_some_and(|column| is_named(column, DAY)));
        Ok(column.map_or(TimeAxis::Rows, |column| TimeAxis::Down { column, year: apart(year), month }))
    }

    pub fn has_time(&self) -> bool {
        !matches!(self.time, TimeAxis::Rows)
    }

    pub fn is_wide(&self) -> bool {
        matches!(self.time, TimeAxis::Across(_))
    }

    pub fn time_column(&self) -> Option<usize> {
        if let TimeAxis::Down { column, .. } = self.time { Some(column) } else { None }
    }

    fn is_time(&self, index: usize) -> bool {
        match &self.time {
            TimeAxis::Down { column, year, month } => [Some(*column), *year, *month].contains(&Some(index)),
            TimeAxis::Across(columns) => columns.binary_search(&index).is_ok(),
            TimeAxis::Rows => false,
        }
    }

    /// The columns of words that tell rows apart.
    pub fn labels(&self) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&column| self.columns[column].kind == Kind::Text && !self.is_time(column))
            .collect()
    }

    /// The columns of numbers that could be a series.
    pub fn measures(&self) -> Vec<usize> {
        let is_date = |column: usize| {
            let numbers = || {
                self.rows
                    .iter()
                    .take(20)
                    .filter_map(|&row| self.grid.cell(row, column).parse().ok())
                    .collect::<Vec<f64>>()
            };
            mentions(&self.columns[column].name, DATE)
                && !mentions(&self.columns[column].name, words::CASES)
                && are_dates("", &numbers())
        };
        let is_measure = |&column: &usize| {
            self.columns[column].kind == Kind::Number && !self.is_time(column) && !self.is_wide() && !is_date(column)
        };
        (0..self.columns.len()).filter(is_measure).collect()
    }

    /// The distinct values of a column in rows that have figures, up to `most`.
    pub fn values(&self, column: usize, most: usize) -> Vec<&str> {
        let mut seen = HashSet::new();
        let cells = self.rows.iter().filter(|&&row| self.grid.width(row) > 1).map(|&row| self.grid.cell(row, column));
        cells.filter(|cell| !cell.is_empty() && seen.insert(*cell)).take(most).collect()
    }

    /// The time of each column of a wide table, or of each of `rows`.
    pub(super) fn source(&self, rows: &[usize]) -> Option<Source<'_>> {
        // A year that is given once holds until the next.
        let carried = |cells: &mut dyn Iterator<Item = &str>| {
            let mut last = None;
            let mut year = |cell: &str| {
                last = if cell.is_empty() { last } else { year_in(cell) };
                last
            };
            cells.map(&mut year).collect::<Vec<_>>()
        };
        match &self.time {
            TimeAxis::Rows => None,
            TimeAxis::Across(columns) => {
                let header = self.header?;
                let above = header
                    .checked_sub(1)
                    .map(|above| carried(&mut columns.iter().map(|&column| self.grid.cell(above, column))));
                let captions = (header.saturating_sub(1)..=header)
                    .rev()
                    .flat_map(|row| (0..=columns[0]).map(move |column| self.grid.cell(row, column)));
                Some(Source {
                    header: captions
                        .into_iter()
                        .find(|cell| [WEEK, DAY, MONTH, YEAR, DATE].iter().any(|list| mentions(cell, list)))
                        .unwrap_or_default(),
                    cells: columns.iter().map(|&column| self.grid.cell(header, column)).collect(),
                    years: above.filter(|years| years.iter().all(Option::is_some)).unwrap_or_default(),
                    months: Vec::new(),
                    groups: vec![0; columns.len()],
                })
            }
            &TimeAxis::Down { column, year, month } => {
                let (cells, labels) =
                    (|column: usize| rows.iter().map(move |&row| self.grid.cell(row, column)), self.labels());
                let month_number = |cell: &str| match Stamp::read(cell) {
                    Some(Stamp { form: Form::Named { month, .. }, .. }) => Some(month),
                    _ => whole(cell),
                };
                let group = |&row: &usize| {
                    let mut hasher = DefaultHasher::new();
                    labels.iter().for_each(|&label| self.grid.cell(row, label).hash(&mut hasher));
                    hasher.finish()
                };
                Some(Source {
                    header: &self.columns[column].name,
                    cells: cells(column).collect(),
                    years: year.map(|year| carried(&mut cells(year))).unwrap_or_default(),
                    months: month.map(|month| cells(month).map(month_number).collect()).unwrap_or_default(),
                    groups: rows.iter().map(group).collect(),
                })
            }
        }
    }

    /// Whether a row has `wanted` in a column. Codes match as numbers, so that `9` finds `09`.
    pub(super) fn matcher(&self, column: usize, wanted: &str) -> impl FnMut(usize) -> bool + '_ {
        let (wanted, number, mut known) =
            (key(wanted), wanted.trim().parse::<f64>().ok(), std::collections::HashMap::new());
        move |row| {
            *known.entry(self.grid.cell(row, column)).or_insert_with_key(|cell: &&str| {
                key(cell) == wanted || (number.is_some() && cell.parse().ok() == number)
            })
        }
    }
}
