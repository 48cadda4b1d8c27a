//! Sheets of an xlsx file.

use std::{collections::BTreeMap, io::Cursor};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::Grid;
use crate::{
    limits, message,
    text::{Date, Message},
};

pub(super) struct Workbook<'a>(Xlsx<Cursor<&'a [u8]>>);

fn damaged(error: impl ToString) -> Message {
    message!("data-workbook-damaged", reason = error.to_string())
}

/// A cell as text that can be read in only one way.
fn written(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        DataRef::Float(number) => format!("{number:e}"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) if moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let date = Date { year: year.into(), month: month.into(), day: day.into() }.iso();
            if (hour, minute, second) == (0, 0, 0) { date } else { format!("{date} {hour:02}:{minute:02}:{second:02}") }
        }
        DataRef::DateTime(length) => format!("{:e}", length.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

impl<'a> Workbook<'a> {
    /// `None` if the bytes are not a spreadsheet's.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, Message> {
        let is_open_document = bytes.get(30..).is_some_and(|rest| rest.starts_with(b"mimetype"));
        if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) || is_open_document {
            return Err(message!("data-other-spreadsheet"));
        }
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        let unpacked = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?.decompressed_size();
        if unpacked.is_some_and(|size| size > 10 * limits::DATA_BYTES as u128) {
            return Err(super::too_large());
        }
        Ok(Some(Self(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
    }

    /// The visible ones first.
    pub fn names(&self) -> Vec<String> {
        let sheets = self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let (visible, hidden): (Vec<_>, Vec<_>) = sheets.partition(|sheet| sheet.visible == SheetVisible::Visible);
        visible.into_iter().chain(hidden).map(|sheet| sheet.name.clone()).collect()
    }

    pub fn grid(&mut self, name: &str) -> Result<Grid, Message> {
        // A label that is merged over several rows belongs to each of them.
        let merged = self.0.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let last_rows: BTreeMap<(u32, u32), u32> = merged.iter().map(|cells| (cells.start, cells.end.0)).collect();
        let (mut reader, mut grid) = (self.0.worksheet_cells_reader(name).map_err(damaged)?, Grid::default());
        let (mut present, mut cells) = (0, BTreeMap::<u32, (String, u32)>::new());
        loop {
            let cell = reader.next_cell().map_err(damaged)?;
            let place = cell.as_ref().map(calamine::Cell::get_position);
            if place.is_none_or(|(row, _)| row != present) {
                let width = cells.last_key_value().map_or(0, |(column, _)| column + 1);
                (0..width.min(16_384)).for_each(|column| grid.push_cell(cells.get(&column).map_or("", |cell| &cell.0)));
                grid.end_row(present as usize + 1)?;
                let Some((row, _)) = place else { return Ok(grid) };
                cells.retain(|_, (_, last_row)| *last_row >= row);
                present = row;
            }
            let Some((place, text)) =
                place.zip(cell.map(|cell| written(cell.get_value()))).filter(|(_, text)| !text.is_empty())
            else {
                continue;
            };
            let is_label =
                text.parse::<f64>().is_err() || (text.len() == 4 && (text.starts_with("19") || text.starts_with("20")));
            cells.insert(place.1, (text, last_rows.get(&place).copied().filter(|_| is_label).unwrap_or(place.0)));
        }
    }
}
