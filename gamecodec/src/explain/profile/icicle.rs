//! A profile as an icicle chart.
//!
//! It grows from left to right, since a label is much wider than it is tall. All text lies on an opaque cell,
//! so the page's colour does not matter, and is in a font of one width, so what fits can be counted.

use alloc::{format, string::String, vec::Vec};

use super::{Profile, ratio, step};
use crate::explain::text::{counted, cut, grouped, printable, width, without_markup};
use crate::explain::words;

const FONT: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const FONT_SIZE: f64 = 13.0;
/// No font in [`FONT`] is wider.
const CHAR_WIDTH: f64 = 0.61 * FONT_SIZE;
const INK: &str = "#16202a";
const HEADING_FILL: &str = "#39485a";
const NEUTRAL_FILL: &str = "#c9d2dc";
const FILLS: [&str; 7] = ["#8fc1f0", "#f6c177", "#9ad6a8", "#f2a5b3", "#c4b2f0", "#86d5d8", "#dcd987"];

const HEADING: f64 = 34.0;
const GAP: f64 = 2.0;
const PADDING: f64 = 9.0;
/// The least height of a cell with a label.
const LINE: f64 = 19.0;
const HEIGHTS: (f64, f64) = (240.0, 760.0);
const LEAST_WIDTH: f64 = 720.0;
const COLUMN: f64 = 190.0;
/// The last column has room for a name and its figures on one line.
const LAST_COLUMN: f64 = 300.0;
const MOST_COLUMNS: usize = 5;

struct Cell {
    label: String,
    path: String,
    /// With the parts'.
    bits: f64,
    /// Largest first. They have all of its bits.
    parts: Vec<Cell>,
}

impl Cell {
    #[inline]
    fn leaf(label: String, path: String, bits: f64) -> Self {
        Self { label, path, bits, parts: Vec::new() }
    }

    #[inline]
    fn of(profile: &Profile, index: usize) -> Self {
        let (node, path) = (&profile.tally.nodes[index], profile.path(index));
        let label = node.parent.map_or(String::new(), |(_, place)| step(place));
        let mut parts: Vec<Self> = node.children.iter().map(|&child| Self::of(profile, child)).collect();
        parts.retain(|part| part.bits > 0.0);
        if parts.is_empty() {
            return Self::leaf(label, path, node.bits);
        }
        if let Some(note) = profile.note(index).filter(|_| node.bits > 0.0) {
            parts.push(Self::leaf(note.into(), path.clone(), node.bits));
        }
        // An only part would just repeat its parent.
        if let Some(only) = (index > 0 && parts.len() == 1).then(|| parts.remove(0)) {
            return Self { label: label + &only.label, ..only };
        }
        parts.sort_by(|first, second| second.bits.total_cmp(&first.bits));
        Self { label, path, bits: parts.iter().map(|part| part.bits).sum(), parts }
    }

    /// The bits of the smallest and of the largest cell that has no parts.
    #[inline]
    fn extremes(&self) -> (f64, f64) {
        let widen = |one: (f64, f64), other: (f64, f64)| (one.0.min(other.0), one.1.max(other.1));
        self.parts.iter().map(Self::extremes).reduce(widen).unwrap_or((self.bits, self.bits))
    }

    /// Enough to label every cell, within [`HEIGHTS`]. It is more if even the largest fields would have no label.
    #[inline]
    fn height(&self) -> f64 {
        let (smallest, largest) = self.extremes();
        let for_all = (LINE * ratio(self.bits, smallest) + 1.0).clamp(HEIGHTS.0, HEIGHTS.1);
        for_all.max(1.5 * LINE * ratio(self.bits, largest))
    }

    #[inline]
    fn columns(&self) -> usize {
        1 + self.parts.iter().map(Self::columns).max().unwrap_or(0)
    }

    /// Keeps so many `columns`, and joins the parts that have too few bits for a label.
    #[inline]
    fn prune(&mut self, least_bits: f64, columns: usize) {
        let labelled = self.parts.partition_point(|part| part.bits >= least_bits);
        if columns == 1 || labelled == 0 {
            return self.parts.clear();
        }
        if self.parts.len() > labelled + 1 {
            let small = self.parts.split_off(labelled);
            let names: Vec<&str> = small.iter().map(|part| words::or_whole(&part.path)).collect();
            let bits = small.iter().map(|part| part.bits).sum();
            self.parts.push(Self::leaf(format!("({} more)", small.len()), cut(&names.join(", "), 400), bits));
        }
        self.parts.iter_mut().for_each(|part| part.prune(least_bits, columns - 1));
    }
}

struct Chart<'a> {
    profile: &'a Profile,
    svg: String,
    width: f64,
    /// The height of one bit.
    scale: f64,
}

#[inline]
pub(super) fn draw(profile: &Profile) -> String {
    let mut root = Cell::of(profile, 0);
    let first = profile.tally.nodes.get(1).and_then(|node| node.parent);
    root.label = words::or_whole(&printable(first.map_or("", |(_, place)| place.owner()))).into();
    let height = root.height();
    root.prune(root.bits * LINE / height, MOST_COLUMNS);
    let width = LEAST_WIDTH.max(COLUMN * (root.columns() - 1) as f64 + LAST_COLUMN);

    let title = format!(
        "{}: {} bits in {}, {:.1} each",
        cut(&root.label, 24),
        grouped(root.bits),
        counted(profile.samples(), "sample"),
        profile.per_sample(root.bits)
    );
    let bottom = if root.bits > 0.0 { HEADING + height } else { HEADING };
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{bottom:.0}\" \
         viewBox=\"0 0 {width:.0} {bottom:.0}\" role=\"img\" font-family=\"{FONT}\" font-size=\"{FONT_SIZE}\" \
         fill=\"{INK}\">\n<title>{}</title>\n",
        without_markup(&title)
    );
    let mut chart = Chart { profile, svg, width, scale: ratio(height, root.bits) };
    chart.rectangle([0.0, 0.0, width, HEADING], HEADING_FILL);
    chart.text(PADDING, HEADING / 2.0, " fill=\"#ffffff\" font-weight=\"bold\"", &cut(&title, room(width)));
    chart.svg.push('\n');
    if root.bits > 0.0 {
        chart.cell(&root, 0.0, HEADING, None);
    }
    chart.svg + "</svg>\n"
}

/// How many chars fit across a cell.
#[inline]
fn room(width: f64) -> usize {
    ((width - GAP - 2.0 * PADDING) / CHAR_WIDTH) as usize
}

impl Chart<'_> {
    /// Draws a cell and its parts. Each part of the first cell that has several starts a colour.
    #[inline]
    fn cell(&mut self, cell: &Cell, left: f64, top: f64, fill: Option<&str>) {
        let across = if cell.parts.is_empty() { self.width - left } else { COLUMN };
        let frame = [left, top, across, cell.bits * self.scale];
        let share = 100.0 * ratio(cell.bits, self.profile.total_bits());
        let figures = format!("{:.1} bits {share:>3.0}%", self.profile.per_sample(cell.bits));
        let tip = without_markup(&format!("{}: {figures}", words::or_whole(&cell.path)));
        self.svg += &format!("<g><title>{tip}</title>");
        self.rectangle(frame, fill.unwrap_or(NEUTRAL_FILL));
        self.label(frame, cell.label.strip_prefix('.').unwrap_or(&cell.label), &figures);
        self.svg += "</g>\n";

        let mut top = top;
        for (part, own_fill) in cell.parts.iter().zip(FILLS.iter().cycle()) {
            self.cell(part, left + COLUMN, top, fill.or((cell.parts.len() > 1).then_some(own_fill)));
            top += part.bits * self.scale;
        }
    }

    /// Writes as much as fits: the name and the figures on one line or two, the name alone, or nothing.
    #[inline]
    fn label(&mut self, [left, top, across, height]: [f64; 4], name: &str, figures: &str) {
        const BOLD: &str = " font-weight=\"bold\"";
        let (start, middle, room) = (left + PADDING, top + height / 2.0, room(across));
        if height < LINE - 0.5 {
            return;
        }
        if width(name) + 2 + width(figures) <= room {
            self.text(start, middle, BOLD, name);
            self.text(
                left + across - GAP - PADDING,
                middle,
                " text-anchor=\"end\" xml:space=\"preserve\"",
                figures,
            );
        } else if height >= 2.0 * LINE {
            self.text(start, middle - 8.0, BOLD, &cut(name, room));
            self.text(start, middle + 8.0, "", &cut(figures, room));
        } else {
            self.text(start, middle, BOLD, &cut(name, room));
        }
    }

    #[inline]
    fn rectangle(&mut self, [left, top, across, height]: [f64; 4], fill: &str) {
        let (across, height) = (across - GAP, (height - GAP).max(height / 2.0));
        self.svg += &format!(
            "<rect x=\"{left:.0}\" y=\"{top:.1}\" width=\"{across:.0}\" height=\"{height:.1}\" rx=\"3\" fill=\"{fill}\"/>"
        );
    }

    #[inline]
    fn text(&mut self, x: f64, middle: f64, attributes: &str, text: &str) {
        let baseline = middle - GAP / 2.0 + 0.35 * FONT_SIZE;
        self.svg +=
            &format!("<text x=\"{x:.0}\" y=\"{baseline:.1}\"{attributes}>{}</text>", without_markup(text));
    }
}
