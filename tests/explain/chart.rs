//! The icicle chart.

use gamecodec::{GameCodec, profile};
use roxmltree::{Document, Node};

use crate::samples::{Hostile, squads};
use crate::{assert_printable, assert_snapshot};

/// Left, top, right and bottom.
type Frame = [f64; 4];

fn number(node: Node<'_, '_>, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

fn frame(node: Node<'_, '_>) -> Frame {
    let (x, y) = (number(node, "x"), number(node, "y"));
    if node.has_tag_name("rect") {
        return [x, y, x + number(node, "width"), y + number(node, "height")];
    }
    // A 13-pixel font of one width.
    let width = 7.83 * node.text().unwrap().chars().count() as f64;
    let left = if node.attribute("text-anchor") == Some("end") { x - width } else { x };
    [left, y - 10.0, left + width, y + 3.0]
}

fn frames(svg: &Document<'_>, tag: &str) -> Vec<Frame> {
    svg.descendants().filter(|node| node.has_tag_name(tag)).map(frame).collect()
}

/// Asserts that each label lies on a cell, and that no two labels or cells overlap.
#[track_caller]
fn assert_legible(svg: &str) {
    let svg = Document::parse(svg).unwrap();
    let (cells, labels) = (frames(&svg, "rect"), frames(&svg, "text"));
    let page = [0.0, 0.0, number(svg.root_element(), "width"), number(svg.root_element(), "height")];
    let holds = |outer: &Frame, inner: &Frame| {
        (0..2).all(|axis| outer[axis] <= inner[axis] && inner[axis + 2] <= outer[axis + 2])
    };
    let overlap = |one: &Frame, other: &Frame| {
        (0..2).all(|axis| one[axis] < other[axis + 2] && other[axis] < one[axis + 2])
    };
    assert!(cells.iter().all(|cell| holds(&page, cell)));
    assert!(labels.len() > 2 && labels.iter().all(|label| cells.iter().any(|cell| holds(cell, label))));
    for all in [cells, labels] {
        assert!((0..all.len()).all(|index| all[..index].iter().all(|other| !overlap(&all[index], other))));
    }
}

#[test]
fn the_chart_of_a_message() {
    let svg = profile(squads(200)).unwrap().to_svg();
    assert_legible(&svg);
    assert_snapshot("profile.svg", svg);
}

#[test]
fn a_cell_is_as_tall_as_its_share() {
    let svg = profile([(0_u8, 0_f32, [0_u8; 3])]).unwrap().to_svg();
    let with_gap = |cell: &Frame| (cell[3] - cell[1] + 2.0).round();
    let heights: Vec<f64> =
        frames(&Document::parse(&svg).unwrap(), "rect").iter().skip(1).map(with_gap).collect();
    assert_eq!(heights, [240.0, 120.0, 90.0, 30.0]);
}

#[test]
fn long_names_and_tiny_fields_do_not_overlap() {
    #[derive(GameCodec, Default)]
    struct AStructWhoseNameIsFarTooLongForItsColumn<T> {
        a_field_whose_name_is_so_long_that_it_would_run_right_off_the_far_edge_of_the_chart_and_on_and_on: T,
        tiny: (bool, bool, bool),
        small: bool,
        large: [f64; 4],
    }
    type Pair<T> = (T, f64);

    let sample = AStructWhoseNameIsFarTooLongForItsColumn::<Pair<Pair<Pair<Pair<Pair<u8>>>>>>::default();
    let svg = profile([&sample]).unwrap().to_svg();
    assert_legible(&svg);
    assert!(svg.contains('…') && svg.contains(".tiny, AStruct"), "{svg}");
}

#[test]
fn many_equal_fields_all_have_labels() {
    type Eight<T> = (T, T, T, T, T, T, T, T);

    let svg = profile([Eight::<Eight<u8>>::default()]).unwrap().to_svg();
    assert_legible(&svg);
    assert_eq!(svg.matches(">8.0 bits   2%</text>").count(), 64);
}

#[test]
fn names_stay_text() {
    let svg = profile([&Hostile(1)]).unwrap().to_svg();
    assert_printable(&svg);
    let svg = Document::parse(&svg).unwrap();
    let tags = svg.descendants().filter(Node::is_element).map(|node| node.tag_name().name());
    assert!(tags.into_iter().all(|tag| ["svg", "title", "g", "rect", "text"].contains(&tag)));
    assert!(svg.descendants().any(|node| node.text() == Some(r#"<b>&amp;"\N\n\u{1b}[2J\u{202e}"#)));
}
