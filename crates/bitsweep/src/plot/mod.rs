//! A picture of the input with the answer marked, in fixed memory for any number of items and marks.
//!
//! The input is shaded by how many items cover each pixel: blue for the first, green for a second. Marks are red.

mod frame;
mod raster;

pub(crate) use raster::Layer;

use crate::failure::Result;
use crate::output::Output;
use crate::value::Value;
use frame::{Frame, MARGIN};
use geom_io::Table;
use std::io::{self, BufWriter, Write};

/// The palette has 16 colours, so that a pixel takes half a byte: paper, the shades of two inputs, and the mark.
const SHADES: u8 = 7;
const MARK: u8 = 2 * SHADES + 1;
const PAPER_COLOUR: [u8; 3] = [255, 255, 255];
const MARK_COLOUR: [u8; 3] = [226, 32, 44];
/// The lightest and the darkest shade of each input.
const INKS: [[[u8; 3]; 2]; 2] = [[[126, 160, 196], [12, 38, 82]], [[122, 190, 140], [8, 74, 40]]];

/// How marks are drawn, by how many pixels have one at most: the radius of the dot, and of a ring around it. The more
/// there are, the smaller they get, so that they do not hide the input.
const MARK_STYLES: [(usize, f64, Option<f64>); 3] =
    [(100, 2.5, Some(12.0)), (5000, 2.0, None), (usize::MAX, 0.0, None)];

#[derive(Debug)]
pub(crate) struct Plot<'t> {
    output: Output,
    layer: Layer,
    tables: Vec<&'t Table>,
    frame: Frame,
    /// The palette index of each pixel. Until the end, it has only the centres of the marks.
    image: Vec<u8>,
}

impl<'t> Plot<'t> {
    /// A plot of one or two tables.
    pub(crate) fn new(output: Output, layer: Layer, tables: Vec<&'t Table>) -> Self {
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for table in &tables {
            raster::for_each_item(table, layer, |[a, b]| {
                low = [0, 1].map(|axis| low[axis].min(a[axis]).min(b[axis]));
                high = [0, 1].map(|axis| high[axis].max(a[axis]).max(b[axis]));
            });
        }
        let frame = Frame::around(low, high);
        Self { output, layer, tables, frame, image: vec![0; frame.pixels()] }
    }

    pub(crate) fn mark(&mut self, vertices: &[[Value; 2]]) {
        for vertex in vertices {
            self.image[self.frame.index(self.frame.pixel(vertex.map(Value::to_f64)))] = MARK;
        }
    }

    /// Draws and writes the picture. The file is not in place until the output is committed.
    pub(crate) fn finish(mut self) -> Result<Output> {
        self.enlarge_marks();
        for (input, table) in (0..).zip(&self.tables) {
            let counts = raster::coverage(table, self.layer, &self.frame);
            // Shades go by the logarithm, since a few pixels often hold most of the items.
            let most = counts.iter().copied().max().unwrap_or(0).max(2);
            let lightest = if most < u32::from(SHADES) && self.layer != Layer::Rects { SHADES / 2 } else { 0 };
            let per_doubling = f32::from(SHADES - 1 - lightest) / (most as f32).log2();
            for (pixel, &count) in
                self.image.iter_mut().zip(&counts).filter(|(pixel, count)| **count > 0 && **pixel != MARK)
            {
                *pixel = 1 + input * SHADES + lightest + ((count as f32).log2() * per_doubling).round() as u8;
            }
        }
        self.output.write_with(|out| encode(&self.image, &self.frame, out))?;
        Ok(self.output)
    }

    fn enlarge_marks(&mut self) {
        let centres = || (0..self.image.len()).filter(|&index| self.image[index] == MARK);
        let count = centres().count();
        let Some(&(_, dot @ 1.0.., ring)) = MARK_STYLES.iter().find(|(most, ..)| count <= *most) else { return };
        let reach = MARGIN as isize;
        let square = (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| (across, down)));
        let is_inked = |&(across, down): &(isize, isize)| {
            let distance = (across as f64).hypot(down as f64);
            distance <= dot || ring.is_some_and(|ring| (distance - ring).abs() <= 1.0)
        };
        let stamp: Vec<_> =
            square.filter(is_inked).map(|(across, down)| down * self.frame.width as isize + across).collect();
        for centre in centres().collect::<Vec<_>>() {
            stamp.iter().for_each(|&offset| self.image[centre.wrapping_add_signed(offset)] = MARK);
        }
    }
}

fn encode(image: &[u8], frame: &Frame, out: &mut dyn Write) -> io::Result<()> {
    let shades = INKS.iter().flat_map(|[light, dark]| {
        let mix = |shade: u8, from: u8, to: u8| {
            from - (u16::from(from - to) * u16::from(shade) / u16::from(SHADES - 1)) as u8
        };
        (0..SHADES).flat_map(move |shade| [0, 1, 2].map(|channel| mix(shade, light[channel], dark[channel])))
    });
    let pack = |pair: &[u8]| pair[0] << 4 | pair.get(1).unwrap_or(&0);
    let packed: Vec<_> = image.chunks(frame.width).flat_map(|row| row.chunks(2).map(pack)).collect();

    let mut out = BufWriter::new(out);
    let mut encoder = png::Encoder::new(&mut out, frame.width as u32, frame.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::Four);
    encoder.set_palette(PAPER_COLOUR.into_iter().chain(shades).chain(MARK_COLOUR).collect::<Vec<_>>());
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&packed)?;
    writer.finish()?;
    out.flush()
}
