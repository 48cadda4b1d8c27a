//! A table with a row for each year, and its weeks or months across.

use super::{
    Table,
    layout::{TimeAxis, year_in},
    stamp::{Form, Stamp},
    timeline::Source,
};

impl Table {
    /// The column of years, if the times across have none of their own.
    pub(super) fn years_down(&self) -> Option<usize> {
        let TimeAxis::Across(times) = &self.time else { return None };
        let is_yearless = |&column: &usize| match self.grid.cell(self.header.unwrap_or(0), column) {
            cell if cell.parse::<u8>().is_ok_and(|number| (1..=53).contains(&number)) => true,
            cell => Stamp::read(cell).is_some_and(|stamp| {
                matches!(stamp.form, Form::Week { year: None, .. } | Form::Named { year: None, .. })
            }),
        };
        let has_years = |&column: &usize| {
            let cells =
                || self.rows.iter().filter(|&&row| self.grid.width(row) > 1).map(|&row| self.grid.cell(row, column));
            2 * cells().filter_map(year_in).count() > cells().count()
        };
        (0..times[0]).find(has_years).filter(|_| times.iter().all(is_yearless))
    }

    /// Any others are totals or notes.
    pub(super) fn rows_with_years(&self, years: usize) -> Vec<usize> {
        self.rows.iter().copied().filter(|&row| year_in(self.grid.cell(row, years)).is_some()).collect()
    }

    /// The time of every cell of `rows`, row by row. Twelve plain numbers are months, and any other count weeks.
    pub(super) fn source_by_years(&self, years: usize, times: &[usize], rows: &[usize]) -> Source<'_> {
        let header = self.header.unwrap_or(0);
        let each = || rows.iter().flat_map(|&row| times.iter().map(move |&column| (row, column)));
        Source {
            header: if times.len() == 12 { "month" } else { "week" },
            cells: each().map(|(_, column)| self.grid.cell(header, column)).collect(),
            years: each().map(|(row, _)| year_in(self.grid.cell(row, years))).collect(),
            months: Vec::new(),
            groups: vec![0; rows.len() * times.len()],
        }
    }
}
