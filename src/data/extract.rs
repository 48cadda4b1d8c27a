//! One series out of a table: its rows chosen, its numbers read, and those of one time added up.

use super::{
    Order, Reading, Series, Table, Weeks,
    grid::sampled,
    layout::TimeAxis,
    note,
    number::{Evidence, Numeral, Placeholder, evidence},
    timeline::Timeline,
    totals::Entry,
    warning,
    words::{self, CASES, CODE, DAY, MONTH, WEEK, YEAR, excerpt, is_total_word, mentions},
    years_down::YearsDown,
};
use crate::{
    analysis::Notice,
    limits, message,
    sort::Sorted,
    text::{Count, Message},
};

/// A series, with how its file was read.
pub struct Extracted {
    pub series: Series,
    /// The column or the row's label that it came from. Absent if rows were counted, or all added up.
    pub source: Option<String>,
    /// Each is absent where the file has nothing that it would matter to.
    pub order: Option<Order>,
    pub decimal_mark: Option<char>,
    pub weeks: Option<Weeks>,
    pub has_dashes: bool,
    pub notices: Vec<Notice>,
}

/// A cell that is to give a value.
struct Place<'a> {
    row: usize,
    time: f64,
    cell: &'a str,
}

fn check_cell_count(cells: usize) -> Result<(), Message> {
    let refusal = || message!("limit-summed-cells", most = Count(limits::SUMMED_CELLS));
    (cells <= limits::SUMMED_CELLS).then_some(()).ok_or_else(refusal)
}

impl Table {
    pub(super) fn has_series(&self, reading: &Reading) -> bool {
        match &reading.series {
            Some(name) if self.is_wide() => self.labelled_rows(name, &self.rows).is_ok(),
            Some(name) => self.column(name).is_some(),
            None => self.has_time(),
        }
    }

    fn filtered_rows(&self, reading: &Reading) -> Result<Vec<usize>, Message> {
        let mut filters: Vec<(usize, Vec<&str>)> = Vec::new();
        for (name, value) in &reading.filters {
            let column = self.column(name).ok_or_else(|| self.unknown_column(name, &self.labels()))?;
            if !self.rows.iter().copied().any(self.matcher(column, value)) {
                return Err(message!(
                    "data-value-unknown",
                    name = excerpt(name),
                    value = excerpt(value),
                    known = words::listed(&self.values(column, 21))
                ));
            }
            match filters.iter_mut().find(|(known, _)| *known == column) {
                Some((_, values)) => values.push(value),
                None => filters.push((column, vec![value])),
            }
        }
        let mut rows = self.rows.clone();
        // Several values for one column are alternatives.
        for (column, values) in filters {
            let mut matchers: Vec<_> = values.into_iter().map(|value| self.matcher(column, value)).collect();
            rows.retain(|&row| matchers.iter_mut().any(|matches| matches(row)));
        }
        if rows.is_empty() { Err(message!("data-filters-exclude")) } else { Ok(rows) }
    }

    /// The rows of a wide table that have a label.
    fn labelled_rows(&self, name: &str, rows: &[usize]) -> Result<Vec<usize>, Message> {
        let TimeAxis::Across(times) = &self.time else { return Ok(Vec::new()) };
        let others = (0..self.columns.len()).filter(|column| times.binary_search(column).is_err());
        let with_label = |column: usize| {
            let mut matches = self.matcher(column, name);
            Some(rows.iter().copied().filter(|&row| matches(row)).collect::<Vec<_>>()).filter(|found| !found.is_empty())
        };
        let unknown =
            || message!("data-row-unknown", name = excerpt(name), known = words::listed(&self.row_labels(21)));
        self.labels().into_iter().chain(others).find_map(with_label).ok_or_else(unknown)
    }

    /// The names of the series of a wide table.
    pub fn row_labels(&self, most: usize) -> Vec<&str> {
        let columns = self.labels().into_iter().rev().map(|column| self.values(column, most));
        columns.max_by_key(Vec::len).unwrap_or_default()
    }

    /// The column that is asked for, or else the likeliest. `None` if the rows are cases, to be counted.
    fn measure(&self, reading: &Reading, notices: &mut Vec<Notice>) -> Result<Option<usize>, Message> {
        let measures = self.measures();
        if let Some(name) = &reading.series {
            let column = self.column(name).filter(|&column| Some(column) != self.time_column());
            return if column.is_none() && name == "#" {
                Ok(None)
            } else {
                column.map(Some).ok_or_else(|| self.unknown_column(name, &measures))
            };
        }
        let name = |&column: &usize| &self.columns[column].name;
        let is_count = |column: &&usize| {
            mentions(name(column), CASES)
                || ![CODE, YEAR, MONTH, WEEK, DAY].iter().any(|list| mentions(name(column), list))
        };
        let counts: Vec<usize> = measures.iter().filter(is_count).copied().collect();
        let counts = if counts.is_empty() && self.labels().is_empty() { measures } else { counts };
        let best =
            counts.iter().min_by_key(|&column| (self.columns[*column].is_sparse, !mentions(name(column), CASES)));
        let known: Vec<&String> = counts.iter().map(name).collect();
        notices.extend(match best {
            None => Some(warning(message!("data-rows-counted"))),
            Some(best) => (counts.len() > 1).then(|| {
                warning(message!("data-series-chosen", name = excerpt(name(best)), known = words::listed(&known)))
            }),
        });
        Ok(best.copied())
    }

    fn timeline(&self, reading: &Reading, years: Option<&YearsDown<'_>>) -> Result<Timeline, Message> {
        if let Some(years) = years {
            check_cell_count(years.cell_count())?;
            return self.source_by_years(years).timeline(reading);
        }
        match self.source(&self.rows) {
            Some(source) => source.timeline(reading),
            None => Ok(Timeline::plain(None, Vec::new())),
        }
    }

    /// The cells of the series, and the name that it goes by.
    fn places(
        &self,
        reading: &Reading,
        years: Option<&YearsDown<'_>>,
        timeline: &mut Timeline,
    ) -> Result<(Vec<Place<'_>>, Option<String>), Message> {
        let (rows, grid) = (self.filtered_rows(reading)?, &self.grid);
        if let TimeAxis::Across(columns) = &self.time {
            let rows = reading.series.as_ref().map_or(Ok(rows.clone()), |name| self.labelled_rows(name, &rows))?;
            if let Some(years) = years {
                let cells = years.cells().zip(&timeline.times);
                let place = |((row, column), time): ((usize, usize), &Option<f64>)| {
                    Some(Place { row, time: (*time)?, cell: grid.cell(row, column) })
                        .filter(|_| rows.binary_search(&row).is_ok())
                };
                return Ok((cells.filter_map(place).collect(), reading.series.clone()));
            }
            check_cell_count(rows.len().saturating_mul(columns.len()))?;
            let has_figures =
                |&&row: &&usize| columns.iter().any(|&column| Numeral::read(grid.cell(row, column)).is_some());
            let dated = columns.iter().zip(&timeline.times).filter_map(|(&column, time)| Some((column, (*time)?)));
            let places = rows
                .iter()
                .filter(has_figures)
                .flat_map(|&row| {
                    dated.clone().map(move |(column, time)| Place { row, time, cell: grid.cell(row, column) })
                })
                .collect();
            let undated: Vec<&usize> = columns
                .iter()
                .zip(&timeline.times)
                .filter(|(_, time)| time.is_none())
                .map(|(column, _)| column)
                .collect();
            let complaint = |column: &&usize| {
                message!(
                    "data-undated-columns",
                    count = Count(undated.len()),
                    cell = excerpt(&self.columns[**column].name)
                )
            };
            timeline.notices.extend(undated.first().map(complaint).map(warning));
            return Ok((places, reading.series.clone()));
        }
        let measure = self.measure(reading, &mut timeline.notices)?;
        let cell = |row: usize| measure.map_or("1", |column| grid.cell(row, column));
        let name = measure.map(|column| self.columns[column].name.clone());
        let Some(time_column) = self.time_column() else {
            timeline.notices.push(warning(message!("data-no-time")));
            let is_total = |&row: &usize| grid.cells(row).any(is_total_word);
            let last = rows.iter().rposition(|&row| Numeral::read(cell(row)).is_some()).unwrap_or(0);
            let counted = rows[..=last].iter().filter(|row| !is_total(row)).enumerate();
            return Ok((
                counted.map(|(count, &row)| Place { row, time: count as f64, cell: cell(row) }).collect(),
                name,
            ));
        };
        let (mut places, mut undated) = (Vec::new(), Vec::new());
        for row in rows {
            match self.rows.binary_search(&row).ok().and_then(|place| timeline.times[place]) {
                Some(time) => places.push(Place { row, time, cell: cell(row) }),
                None if Numeral::read(cell(row)).is_some()
                    && grid.width(row) > 1
                    && !grid.cells(row).any(is_total_word) =>
                {
                    undated.push(row)
                }
                None => {}
            }
        }
        if let Some(&row) = undated.first() {
            let (line, cell) = (grid.line(row), excerpt(grid.cell(row, time_column)));
            let complaint = message!("data-undated-rows", count = Count(undated.len()), line = line, cell = cell);
            if undated.len() > places.len() {
                return Err(complaint);
            }
            timeline.notices.push(warning(complaint));
        }
        Ok((places, name))
    }

    /// From the series itself, or else from the rest of the table.
    fn decimal_mark(
        &self,
        places: &[Place<'_>],
        reading: &Reading,
        notices: &mut Vec<Notice>,
    ) -> Result<Option<char>, Message> {
        let own = evidence(places.iter().map(|place| place.cell));
        let elsewhere = || {
            let columns = if let TimeAxis::Across(columns) = &self.time { columns.clone() } else { self.measures() };
            // Coordinates and codes come from other programs, with marks of their own.
            let columns: Vec<usize> =
                columns.into_iter().filter(|&column| !mentions(&self.columns[column].name, CODE)).collect();
            let rows = sampled(&self.rows, (400_000 / columns.len().max(1)).max(2));
            evidence(rows.iter().flat_map(|&row| columns.iter().map(move |&column| self.grid.cell(row, column))))
        };
        match (own, reading.decimal_mark) {
            (Evidence::Irrelevant, _) => Ok(None),
            (Evidence::Conflicting([point, comma]), _) => {
                Err(message!("data-marks-mixed", first = excerpt(point), second = excerpt(comma)))
            }
            (Evidence::Shown(mark), Some(chosen)) if mark != chosen => {
                Err(message!("data-mark-refuted", mark = mark.to_string()))
            }
            (_, Some(mark)) | (Evidence::Shown(mark), _) => Ok(Some(mark)),
            (Evidence::Inferred(mark, cell), None) => {
                let value = Numeral::read(cell).and_then(|numeral| numeral.value(mark)).unwrap_or(f64::NAN);
                notices.push(note(message!("data-thousands", cell = excerpt(cell), value = value)));
                Ok(Some(mark))
            }
            (Evidence::Ambiguous(cell), None) => match elsewhere() {
                Evidence::Shown(mark) | Evidence::Inferred(mark, _) => {
                    let value = Numeral::read(cell).and_then(|numeral| numeral.value(mark)).unwrap_or(f64::NAN);
                    notices.push(note(message!("data-mark-elsewhere", cell = excerpt(cell), value = value)));
                    Ok(Some(mark))
                }
                _ => Err(message!("data-number-ambiguous", cell = excerpt(cell))),
            },
        }
    }

    pub(super) fn extract(&self, reading: &Reading) -> Result<Extracted, Message> {
        let years = self.years_down();
        let mut timeline = self.timeline(reading, years.as_ref())?;
        let (places, source) = self.places(reading, years.as_ref(), &mut timeline)?;
        let Timeline { clock, order, weeks, mut notices, .. } = timeline;
        let decimal_mark = self.decimal_mark(&places, reading, &mut notices)?;
        let (mut dashes, mut unreadable) = (Vec::new(), Vec::new());
        let mut entries = Vec::with_capacity(places.len());
        for place in &places {
            let number = Numeral::read(place.cell).and_then(|numeral| numeral.value(decimal_mark.unwrap_or('.')));
            let value = number.or_else(|| match Placeholder::read(place.cell) {
                Some(Placeholder::Missing) => None,
                Some(Placeholder::Dash) => {
                    dashes.push(place.cell);
                    reading.dashes_are_zero.then_some(0.0)
                }
                None => {
                    unreadable.push(place);
                    None
                }
            });
            entries.push(Entry { row: place.row, time: place.time, value });
        }
        let meaning = if reading.dashes_are_zero { "zero" } else { "missing" };
        notices.extend(
            dashes.first().map(|cell| {
                note(message!("data-dashes", count = Count(dashes.len()), cell = *cell, meaning = meaning))
            }),
        );
        let complaint = |first: &&Place<'_>| {
            message!(
                "data-unreadable",
                count = Count(unreadable.len()),
                line = self.grid.line(first.row),
                cell = excerpt(first.cell)
            )
        };
        notices.extend(unreadable.first().map(complaint).map(warning));
        let points = self.summed(entries, &mut notices);
        if points.iter().all(|(_, value)| value.is_none()) {
            return Err(unreadable.first().map_or_else(|| message!("data-no-values"), complaint));
        }
        // A list of cases has several to some date. With one row to each, it is a table that has lost its counts.
        if source.is_none() && reading.series.is_none() && !self.is_wide() && points.len() == places.len() {
            return Err(message!("data-no-numbers"));
        }
        let filters = reading.filters.iter().map(|(_, value)| value.as_str());
        let name = source.as_deref().into_iter().chain(filters).collect::<Vec<_>>().join(", ");
        let series = Series { name, clock, points };
        notices.extend(series.remarks());
        Ok(Extracted { series, source, order, decimal_mark, weeks, has_dashes: !dashes.is_empty(), notices })
    }

    /// Oldest first.
    fn summed(&self, mut entries: Vec<Entry>, notices: &mut Vec<Notice>) -> Vec<(f64, Option<f64>)> {
        if !entries.is_sorted_by(|a, b| a.time <= b.time) {
            entries.order_by(|a, b| a.time.total_cmp(&b.time));
        }
        if entries.windows(2).any(|pair| pair[0].time == pair[1].time) {
            notices.extend(
                self.prefer_totals(&mut entries).map(|label| note(message!("data-total-used", label = excerpt(label)))),
            );
        }
        let groups = || entries.chunk_by(|a, b| a.time == b.time);
        let most = groups().map(<[Entry]>::len).max().unwrap_or(0);
        let is_partial = |group: &&[Entry]| {
            group.iter().any(|entry| entry.value.is_some()) && group.iter().any(|entry| entry.value.is_none())
        };
        let is_copy = |pair: &[Entry]| self.grid.cells(pair[0].row).eq(self.grid.cells(pair[1].row));
        let (partial, copies) = (
            groups().filter(is_partial).count(),
            groups().find(|group| most == 2 && group.len() == 2 && is_copy(group)),
        );
        notices.extend((most > 1).then(|| note(message!("data-summed", most = Count(most)))));
        let (largest, labels) =
            (groups().find(|group| most > 1 && group.len() == most).unwrap_or_default(), self.labels());
        let differing = labels.into_iter().rev().find_map(|column| {
            let mut values: Vec<&str> =
                largest.iter().take(200).map(|entry| self.grid.cell(entry.row, column)).collect();
            values.order();
            values.dedup();
            (values.len() > 1).then(|| {
                message!("data-summed-over", name = excerpt(&self.columns[column].name), known = words::listed(&values))
            })
        });
        notices.extend(differing.map(note));
        notices.extend(copies.map(|pair| warning(message!("data-copied-row", line = self.grid.line(pair[1].row)))));
        notices.extend((partial > 0).then(|| warning(message!("data-partial-sums", count = Count(partial)))));
        groups()
            .map(|group| (group[0].time, group.iter().filter_map(|entry| entry.value).reduce(|a, b| a + b)))
            .collect()
    }
}
