//! What people call the columns of points, segments and rectangles.

use crate::error::{Error, Result, Setting, quoted};
use crate::request::Items;
use smallvec::SmallVec;

/// Some columns of a table, by number: usually the two to four that hold an item.
pub(crate) type Columns = SmallVec<[usize; 4]>;

/// Each set of names gives the columns in the order of a row. They are spelled as [`normalize`] leaves them.
const POINTS: &[&[&str]] = &[
    &["x", "y"],
    // Matching as well as `x, y` does, this makes a header ambiguous: `w` may be a coordinate or a weight.
    &["x", "y", "z", "w"],
    &["lon", "lat"],
    &["easting", "northing"],
    &["xcoord", "ycoord"],
    &["pointx", "pointy"],
];
const SEGMENTS: &[&[&str]] = &[
    &["x1", "y1", "x2", "y2"],
    &["x0", "y0", "x1", "y1"],
    &["lon1", "lat1", "lon2", "lat2"],
    &["startx", "starty", "endx", "endy"],
    &["xstart", "ystart", "xend", "yend"],
    &["fromx", "fromy", "tox", "toy"],
    &["startlon", "startlat", "endlon", "endlat"],
];
const BOXES: &[&[&str]] = &[
    &["xmin", "ymin", "xmax", "ymax"],
    &["minx", "miny", "maxx", "maxy"],
    &["minlon", "minlat", "maxlon", "maxlat"],
    &["lonmin", "latmin", "lonmax", "latmax"],
    &["left", "bottom", "right", "top"],
    &["west", "south", "east", "north"],
];

fn all_sets() -> impl Iterator<Item = &'static [&'static str]> {
    [POINTS, SEGMENTS, BOXES].into_iter().flatten().copied()
}

/// A name without its case, its spacing and its unit: `Start_Longitude (deg)` becomes `startlon`.
pub(crate) fn normalize(name: &[u8]) -> String {
    let name = String::from_utf8_lossy(name).to_lowercase();
    let without_unit = name.split(['(', '[']).next().unwrap_or_default();
    let joined: String = without_unit.chars().filter(|&c| !c.is_whitespace() && !"_-.\u{feff}".contains(c)).collect();
    joined.replace("longitude", "lon").replace("long", "lon").replace("lng", "lon").replace("latitude", "lat")
}

fn has_all(header: &[String], set: &[&str]) -> bool {
    set.iter().all(|name| header.iter().any(|column| column == name))
}

/// Whether normalized names include a whole set, for items of any kind.
pub(crate) fn has_known_set(header: &[String]) -> bool {
    all_sets().any(|set| has_all(header, set))
}

/// Whether a normalized name says what its column is, so that the column cannot be taken for just any coordinate.
pub(crate) fn has_meaning(name: &str) -> bool {
    ["", "index", "row", "no", "width", "height", "w", "h"].contains(&name)
        || name.ends_with("id")
        || all_sets().any(|set| set.contains(&name))
}

/// The sets of names for `items` that a normalized header has.
pub(crate) fn sets_in(header: &[String], items: Items) -> Vec<&'static [&'static str]> {
    let kinds: &[_] = match items {
        Items::Points => &[POINTS],
        Items::Segments => &[SEGMENTS],
        Items::Rects => &[BOXES, SEGMENTS],
        Items::Keys => &[],
    };
    let with_z = |set: &'static [&'static str]| -> &'static [&'static str] {
        if set == ["x", "y"] && has_all(header, &["z"]) { &["x", "y", "z"] } else { set }
    };
    kinds.iter().copied().flatten().copied().filter(|set| has_all(header, set)).map(with_z).collect()
}

/// The column that `wanted` means, by name or else by number, among `width` columns of which `header` names the first.
pub(crate) fn find(wanted: &str, header: &[Vec<u8>], width: usize) -> Result<usize> {
    let matching = |is_match: &dyn Fn(&[u8]) -> bool| (0..header.len()).filter(|&at| is_match(&header[at])).collect();
    let mut found: Vec<_> = matching(&|name| name == wanted.as_bytes());
    if found.is_empty() {
        let wanted = normalize(wanted.as_bytes());
        found = matching(&|name| normalize(name) == wanted);
    }
    let cause = match (&found[..], wanted.parse()) {
        (&[column], _) => return Ok(column),
        ([], Ok(column)) if column < width => return Ok(column),
        ([], Ok(column)) => format!("there is no column {column}: the {width} columns are numbered from 0"),
        ([], _) if header.is_empty() => format!("there is no header, and so no column {wanted:?}"),
        ([], _) => format!("there is no column {wanted:?} among {}", list(header)),
        _ => format!("columns {} and {} are both called {wanted:?}", found[0], found[1]),
    };
    Err(Error::new(cause).settled_by(Setting::Columns))
}

/// As [`find`], for columns that have no header and so go by the usual names of a row of their width.
pub(crate) fn find_unnamed(wanted: &str, width: usize) -> Result<usize> {
    let name = normalize(wanted.as_bytes());
    let usual: &[&[&str]] =
        if width == 4 { &[SEGMENTS[0], BOXES[0], BOXES[1]] } else { &[&["x", "y", "z"], POINTS[2]] };
    let known = usual.iter().find_map(|set| set.iter().take(width).position(|&known| known == name));
    known.map_or_else(|| find(wanted, &[], width), Ok)
}

/// Checks that as many columns were picked as `items` need.
pub(crate) fn check_count(picked: usize, items: Items) -> Result {
    match items.width() {
        Some(width) if width != picked => {
            let cause = format!("{} need {width} columns of numbers, not {picked}", items.name());
            Err(Error::new(cause).settled_by(Setting::Columns))
        }
        _ => Ok(()),
    }
}

/// The first few names, for a message.
pub(crate) fn list(names: &[Vec<u8>]) -> String {
    const SHOWN: usize = 8;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name)).collect();
    shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
}
