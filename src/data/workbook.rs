//! Sheets of an xlsx file.

use std::{collections::BTreeMap, io::Cursor};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::{Grid, check_width, clipped_cell};
use crate::{
    limits, message,
    text::{Count, Date, Message},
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
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            clipped_cell(text).to_owned()
        }
        DataRef::SharedString(text) => clipped_cell(text).to_owned(),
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

/// By the sizes that the archive states, past which its reader will not go.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Message> {
    /// So little is read at once, however tightly it is packed.
    const HARMLESS: usize = 5_000_000;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = bytes.len().saturating_mul(limits::UNPACKED_RATIO).clamp(HARMLESS, limits::UNPACKED_BYTES) as u64;
    for index in 0..archive.len() {
        room = room.checked_sub(archive.by_index_raw(index).map_err(damaged)?.size()).ok_or_else(|| {
            let megabytes = Count(limits::UNPACKED_BYTES / 1_000_000);
            message!("limit-unpacked", ratio = Count(limits::UNPACKED_RATIO), megabytes = megabytes)
        })?;
    }
    Ok(())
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
        check_unpacked_size(bytes)?;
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
                for (&column, (text, _)) in &cells {
                    grid.pad_row(column as usize);
                    grid.push_cell(text);
                }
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
            check_width((place.1 as usize).saturating_add(1))?;
            let is_label =
                text.parse::<f64>().is_err() || (text.len() == 4 && (text.starts_with("19") || text.starts_with("20")));
            cells.insert(place.1, (text, last_rows.get(&place).copied().filter(|_| is_label).unwrap_or(place.0)));
        }
    }
}
