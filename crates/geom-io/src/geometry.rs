//! Turns geometries into rows. Every geometry format reports its vertices here, so all of them mean the same.
//!
//! A feature is a run of parts, and a part is a run of vertices. Nothing is kept of a part but its first and latest
//! vertex, so its length does not matter.

use crate::error::{Error, Result, Setting};
use crate::names;
use crate::number::Vertex;
use crate::outline::{Envelope, Turns};
use crate::request::{Items, Request};
use crate::scratch::Scratch;
use crate::spool::Spool;
use crate::table::{NumberType, Table};

/// What a run of vertices is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// A single point.
    Point,
    Line,
    /// A line that bounds a polygon if it happens to be closed.
    Path,
    /// The outer ring of a polygon.
    Shell,
    Hole,
    /// A shell if it runs clockwise, and otherwise a hole.
    Ring,
}

#[derive(Debug)]
pub(crate) struct Geometries {
    items: Items,
    envelopes: bool,
    key_column: usize,
    spool: Spool,
    /// The index of [`Table::feature`].
    starts: Scratch,
    feature: u64,
    first_row: u64,
    /// The first and the latest vertex of the current part.
    ends: Option<(Vertex, Vertex)>,
    vertices: u64,
    envelope: Envelope,
    turns: Turns,
    lone_points: u64,
}

impl Geometries {
    /// For a file that is all geometry, and so has no columns to pick from.
    pub(crate) fn new(request: &Request, least: NumberType) -> Result<Self> {
        let key_column = match (&request.columns[..], request.items) {
            ([], _) => 0,
            ([column], Items::Keys) => names::find_unnamed(column, 2)?,
            _ => return Err(Error::new("this file holds geometries, and has no columns to pick")),
        };
        Ok(Self { key_column, ..Self::in_column(request, least) })
    }

    /// For one column of a table.
    pub(crate) fn in_column(request: &Request, least: NumberType) -> Self {
        let items = if request.items == Items::Keys { Items::Points } else { request.items };
        Self {
            items,
            envelopes: request.envelopes,
            key_column: 0,
            spool: Spool::new(items.width().unwrap_or(2), least),
            starts: Scratch::default(),
            feature: 0,
            first_row: 0,
            ends: None,
            vertices: 0,
            envelope: Envelope::default(),
            turns: Turns::default(),
            lone_points: 0,
        }
    }

    #[inline]
    pub(crate) fn vertex(&mut self, vertex: Vertex) -> Result {
        self.vertices += 1;
        if self.items == Items::Rects {
            self.envelope.include(vertex);
        }
        let Some((_, latest)) = &mut self.ends else {
            self.ends = Some((vertex, vertex));
            return Ok(());
        };
        let previous = std::mem::replace(latest, vertex);
        match self.items {
            // Points are written one behind, because the last may turn out to close a ring.
            Items::Points => self.spool.push(&previous),
            _ => self.edge(previous, vertex),
        }
    }

    /// Ends the run of vertices, and says what it was.
    pub(crate) fn end_part(&mut self, part: Part) -> Result {
        let Some((first, last)) = self.ends.take() else { return Ok(()) };
        let vertices = std::mem::take(&mut self.vertices);
        let is_ring = matches!(part, Part::Shell | Part::Hole | Part::Ring);
        // A line that only goes out and comes back encloses nothing, so its return is a vertex of its own.
        let closes = first == last && vertices >= if is_ring { 2 } else { 4 };
        if self.items == Items::Points {
            return if closes { Ok(()) } else { self.spool.push(&last) };
        }
        if is_ring && first != last {
            self.edge(last, first)?;
        }
        match self.items {
            Items::Segments => self.lone_points += u64::from(vertices == 1),
            _ if self.envelopes => {}
            _ => self.rectangle(if part == Part::Path && closes { Part::Shell } else { part })?,
        }
        Ok(())
    }

    /// Ends a feature, which may have had no parts.
    pub(crate) fn end_feature(&mut self) -> Result {
        if let Some(corners) = self.envelope.take() {
            self.spool.push(&corners)?;
        }
        if self.spool.rows() > self.first_row {
            self.starts.push(bytemuck::bytes_of(&[self.first_row, self.feature]))?;
        }
        (self.first_row, self.feature) = (self.spool.rows(), self.feature + 1);
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Table> {
        let mut table = self.spool.finish()?;
        table.features = Some(self.starts.into_map()?);
        table.key_column = self.key_column;
        if self.lone_points > 0 {
            table.notes.push(format!("points have no segments: left out {}", self.lone_points));
        }
        Ok(table)
    }

    #[inline]
    fn edge(&mut self, from: Vertex, to: Vertex) -> Result {
        if self.items == Items::Segments {
            return self.spool.push([from, to].as_flattened());
        }
        self.turns.edge(from, to);
        Ok(())
    }

    fn rectangle(&mut self, part: Part) -> Result {
        let clockwise = std::mem::take(&mut self.turns).rectangle_is_clockwise();
        let Some(corners @ [left, bottom, right, top]) = self.envelope.take() else { return Ok(()) };
        let fault = match (part, clockwise) {
            (Part::Hole, _) | (Part::Ring, Some(false)) => "has a hole",
            (Part::Shell | Part::Ring, Some(_)) => return self.spool.push(&corners),
            (Part::Shell | Part::Ring, None) if left == right || bottom == top => return self.spool.push(&corners),
            _ => "is not an axis-parallel rectangle",
        };
        Err(Error::new(format!("feature {} {fault}", self.feature)).settled_by(Setting::Envelopes))
    }
}
