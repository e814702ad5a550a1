//! Decides which columns of a table hold the items. Where two choices are as good, it makes neither.

use super::survey::{Cell, Survey};
use crate::error::{Error, Result, Setting, quoted};
use crate::names::{self, Columns};
use crate::request::{Items, Request};
use smallvec::smallvec;

#[derive(Debug)]
pub(super) enum Layout {
    /// The column of each number of a row.
    Numbers(Columns),
    /// The column of WKT.
    Geometry(usize),
}

impl Layout {
    /// Chooses, and adds to `notes` what it had to assume.
    pub(super) fn choose(survey: &Survey, request: &Request, notes: &mut Vec<String>) -> Result<Self> {
        let header = survey.header.as_ref().map_or(&[][..], |header| &header.fields);
        let names = survey.header.as_ref().map_or(Vec::new(), |header| header.names());
        let width = survey.width.max(header.len());
        let mut geometries = survey.columns_with(Cell::Geometry);
        if geometries.is_empty() {
            geometries.extend(names.iter().position(|name| name == "wkt"));
        }
        let find = |name: &str| match header {
            [] => names::find_unnamed(name, width),
            _ => names::find(name, header, width),
        };

        let columns: Columns = match (&names::sets_in(&names, request.items)[..], &geometries[..]) {
            _ if !request.columns.is_empty() => request.columns.iter().map(|name| find(name)).collect::<Result<_>>()?,
            _ if request.items == Items::Keys => match survey.columns_with(Cell::Number)[..] {
                [] | [0, ..] => smallvec![0],
                _ => return Err(doubt(format!("{} has no numbers", describe(header, 0)))),
            },
            ([], []) => by_position(survey, header, &names, request.items, notes)?,
            ([], &[column]) => smallvec![column],
            ([set], []) => set.iter().map(|name| only_column(name, &names)).collect::<Result<_>>()?,
            (sets, _) => {
                let sets = sets.iter().map(|set| set.join(","));
                let geometries = geometries.iter().map(|&column| format!("the WKT of {}", describe(header, column)));
                let choices: Vec<_> = sets.chain(geometries).collect();
                return Err(doubt(format!("the {} could be {}", request.items.name(), choices.join(" or "))));
            }
        };
        match columns[..] {
            [column] if geometries.contains(&column) && request.items != Items::Keys => Ok(Self::Geometry(column)),
            _ => names::check_count(columns.len(), request.items).map(|()| Self::Numbers(columns)),
        }
    }
}

/// A column, for a message.
pub(super) fn describe(header: &[Vec<u8>], column: usize) -> String {
    match header.get(column) {
        Some(name) if !name.is_empty() => format!("column {}", quoted(name)),
        _ => format!("column {column}"),
    }
}

fn doubt(cause: String) -> Error {
    Error::new(cause).settled_by(Setting::Columns)
}

fn only_column(name: &str, names: &[String]) -> Result<usize> {
    match (0..names.len()).filter(|&column| names[column] == name).collect::<Vec<_>>()[..] {
        [column] => Ok(column),
        ref several => Err(doubt(format!("columns {several:?} are all called {name:?}"))),
    }
}

/// The columns of numbers, in order, unless a header suggests that some of them are not coordinates.
fn by_position(
    survey: &Survey,
    header: &[Vec<u8>],
    names: &[String],
    items: Items,
    notes: &mut Vec<String>,
) -> Result<Columns> {
    let columns = survey.columns_with(Cell::Number);
    if header.is_empty() {
        // Beside others, one column of numbers is more likely half of a broken pair than points on a line.
        if columns.len() < 2 && survey.width > 1 {
            return Err(doubt(format!("there are not enough columns of numbers for {}", items.name())));
        }
        if survey.columns_with(Cell::Text).iter().any(|column| !columns.contains(column)) {
            notes.push(format!("there is no header: took the columns {columns:?} for the {}", items.name()));
        }
        return Ok(columns);
    }
    let picked: Vec<_> = columns.iter().filter_map(|&column| names.get(column)).collect();
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    let is_series = columns.len() == header.len() && picked.iter().all(|name| stem(name) == stem(picked[0]));
    let is_plausible =
        picked.len() == items.width().unwrap_or(2) && !picked.iter().any(|name| names::has_meaning(name));
    if !(is_plausible || (items == Items::Points && is_series)) {
        return Err(doubt(format!("the names {} do not show where the {} are", names::list(header), items.name())));
    }
    let picked: Vec<_> = columns.iter().filter_map(|&column| header.get(column).cloned()).collect();
    notes.push(format!("took the columns {}, in this order, for the {}", names::list(&picked), items.name()));
    Ok(columns)
}
