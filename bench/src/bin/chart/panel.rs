//! One scatter plot, with a label beside each point.

pub const WIDTH: f64 = 410.0;
pub const HEIGHT: f64 = 330.0;

const PLOT: Area = Area { left: 58.0, top: 34.0, right: WIDTH - 16.0, bottom: HEIGHT - 44.0 };
const DOT_RADIUS: f64 = 5.5;
const LINE_HEIGHT: f64 = 14.0;
/// A generous mean width of a letter, since the viewer picks the font.
const LETTER_WIDTH: f64 = 8.0;

pub struct Point<'a> {
    pub label: &'a str,
    pub time: f64,
    pub size: f64,
    pub is_subject: bool,
}

/// A linear scale whose ends are multiples of its step.
struct Scale {
    step: f64,
    first: u32,
    last: u32,
}

impl Scale {
    /// A scale with room around `values` for their labels.
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((1.0, 1.0), |(low, high), value| (value.min(low), value.max(high)));
        let (low, high) = (low * 0.92, high * 1.08);
        let mut steps = (0..).flat_map(|power| [0.1, 0.2, 0.5].map(|step| step * 10f64.powi(power)));
        let step = steps.find(|step| (high - low) / step <= 7.0).expect("the steps never end");
        Self { step, first: (low / step) as u32, last: (high / step).ceil() as u32 }
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.first..=self.last).map(|index| f64::from(index) * self.step)
    }

    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        from + (to - from) * (value / self.step - f64::from(self.first)) / f64::from(self.last - self.first)
    }
}

/// The scales that the panels share.
pub struct Axes {
    time: Scale,
    size: Scale,
}

impl Axes {
    pub fn around<'a>(points: impl Iterator<Item = &'a Point<'a>> + Clone) -> Self {
        Self {
            time: Scale::around(points.clone().map(|point| point.time)),
            size: Scale::around(points.map(|point| point.size)),
        }
    }

    fn x(&self, time: f64) -> f64 {
        self.time.place(time, PLOT.left, PLOT.right)
    }

    fn y(&self, size: f64) -> f64 {
        self.size.place(size, PLOT.bottom, PLOT.top)
    }
}

#[derive(Clone, Copy)]
struct Area {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Area {
    fn around(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    fn overlap(&self, other: &Self) -> f64 {
        let width = self.right.min(other.right) - self.left.max(other.left);
        let height = self.bottom.min(other.bottom) - self.top.max(other.top);
        width.max(0.0) * height.max(0.0)
    }
}

pub fn draw(title: &str, axes: &Axes, points: &[Point<'_>]) -> String {
    let mut svg = text("title", "middle", (PLOT.left + PLOT.right) / 2.0, 18.0, title) + &grid(axes);
    let centre = |point: &Point<'_>| (axes.x(point.time), axes.y(point.size));
    let mut taken: Vec<Area> = points
        .iter()
        .map(centre)
        .map(|(x, y)| Area::around(x, y, 3.0 * DOT_RADIUS, 3.0 * DOT_RADIUS))
        .collect();
    for point in points {
        let (x, y) = centre(point);
        let (dot_class, label_class) =
            if point.is_subject { ("subject", "subject") } else { ("peer", "label") };
        svg += &format!("<circle class='{dot_class}' cx='{x:.1}' cy='{y:.1}' r='{DOT_RADIUS}'/>\n");
        svg += &label(label_class, point.label, x, y, &mut taken);
    }
    svg
}

fn grid(axes: &Axes) -> String {
    let Area { left, top, right, bottom } = PLOT;
    let mut svg = String::new();
    for tick in axes.time.ticks() {
        let x = axes.x(tick);
        svg += &format!("<path class='grid' d='M{x:.1} {top}V{bottom}'/>\n");
        svg += &text("note", "middle", x, bottom + 17.0, &format!("{tick:.1}"));
    }
    for tick in axes.size.ticks() {
        let y = axes.y(tick);
        svg += &format!("<path class='grid' d='M{left} {y:.1}H{right}'/>\n");
        svg += &text("note", "end", left - 7.0, y + 4.0, &format!("{tick:.1}"));
    }
    svg += &text("note", "middle", (left + right) / 2.0, bottom + 35.0, "time to encode and decode");
    let size_title = text("note", "middle", -(top + bottom) / 2.0, 14.0, "encoded size");
    svg + &format!("<g transform='rotate(-90)'>{}</g>\n", size_title.trim_end())
}

/// Writes a label on the side of its dot where it covers least of what is `taken`, and takes that place.
fn label(class: &str, words: &str, x: f64, y: f64, taken: &mut Vec<Area>) -> String {
    let width = words.chars().count() as f64 * LETTER_WIDTH;
    let gap = DOT_RADIUS + 4.0;
    let (across, up) = (gap + width / 2.0, gap + LINE_HEIGHT / 2.0);
    let places = [
        ("start", x + gap, Area::around(x + across, y, width, LINE_HEIGHT)),
        ("end", x - gap, Area::around(x - across, y, width, LINE_HEIGHT)),
        ("middle", x, Area::around(x, y - up, width, LINE_HEIGHT)),
        ("middle", x, Area::around(x, y + up, width, LINE_HEIGHT)),
    ];
    let cost = |area: &Area| {
        let outside = area.overlap(area) - area.overlap(&PLOT);
        outside + taken.iter().map(|other| area.overlap(other)).sum::<f64>()
    };
    let (anchor, x, area) =
        places.into_iter().min_by_key(|place| cost(&place.2) as u32).expect("there are places");
    taken.push(area);
    text(class, anchor, x, area.bottom - 3.0, words)
}

pub fn text(class: &str, anchor: &str, x: f64, y: f64, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text class='{class}' text-anchor='{anchor}' x='{x:.1}' y='{y:.1}'>{words}</text>\n")
}
