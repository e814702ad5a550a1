//! The map from coordinates to pixels: one scale for both axes, and y upwards.

/// The longer side of the drawing, in pixels. With the margins, a picture takes under 8 MiB to make.
const SIDE: f64 = 1200.0;

/// The least that the shorter side is given, so that input along one line still makes a picture.
const LEAST_SIDE: f64 = 160.0;

/// Room for a mark at the very edge.
pub(super) const MARGIN: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub width: usize,
    pub height: usize,
    /// Half of the least coordinates, and half of the longer extent: halves, because a whole extent can overflow.
    low: [f64; 2],
    extent: f64,
    /// The pixels left of and below the least coordinates.
    inset: [f64; 2],
}

impl Frame {
    /// The frame around a box. One that is empty or not finite gives some frame, and no panic.
    pub(super) fn around(low: [f64; 2], high: [f64; 2]) -> Self {
        let extents = [0, 1].map(|axis| (high[axis] / 2.0 - low[axis] / 2.0).max(0.0));
        let extent = extents[0].max(extents[1]).max(f64::MIN_POSITIVE);
        let used = extents.map(|side| (side / extent * SIDE).min(SIDE));
        let [width, height] = used.map(|side| side.max(LEAST_SIDE) as usize + 2 * MARGIN + 1);
        let inset = used.map(|side| (LEAST_SIDE - side).max(0.0) / 2.0);
        Self { width, height, low: low.map(|low| low / 2.0), extent, inset }
    }

    /// The column and row of a vertex. It is inside the margins, whatever the vertex.
    #[inline]
    pub(super) fn pixel(&self, vertex: [f64; 2]) -> [usize; 2] {
        let along = |axis: usize, pixels: usize| {
            let offset = (vertex[axis] / 2.0 - self.low[axis]) / self.extent * SIDE + self.inset[axis];
            MARGIN + (offset as usize).min(pixels - 2 * MARGIN - 1)
        };
        [along(0, self.width), self.height - 1 - along(1, self.height)]
    }

    pub(super) fn pixels(&self) -> usize {
        self.width * self.height
    }

    #[inline]
    pub(super) fn index(&self, [column, row]: [usize; 2]) -> usize {
        row * self.width + column
    }
}
