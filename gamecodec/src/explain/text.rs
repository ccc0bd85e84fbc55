//! Makes any text safe and short enough to show, and lines it up.

use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// Spells control characters and other invisible ones as Rust escapes.
#[inline]
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for char in text.chars() {
        if matches!(char, ' '..='~') { shown.push(char) } else { shown.extend(char.escape_debug()) }
    }
    shown
}

/// Keeps printable text from being read as XML.
#[inline]
pub(super) fn without_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// How many columns of a terminal a printable char fills. East Asian scripts and emoji fill two.
#[inline]
fn columns(char: char) -> usize {
    match u32::from(char) {
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xfe30..=0xfe6f => 2,
        0xff00..=0xff60 | 0xffe0..=0xffe6 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

#[inline]
pub(super) fn width(text: &str) -> usize {
    text.chars().map(columns).sum()
}

/// How many bytes of `chars` fit in `room` columns.
fn fitting(chars: impl Iterator<Item = char>, room: usize) -> usize {
    let mut used = 0;
    let fits = |&char: &char| {
        used += columns(char);
        used <= room
    };
    chars.take_while(fits).map(char::len_utf8).sum()
}

/// The start of `text`, in `room` columns.
#[inline]
pub(super) fn cut(text: &str, room: usize) -> String {
    if width(text) <= room {
        return text.into();
    }
    format!("{}…", &text[..fitting(text.chars(), room.saturating_sub(1))])
}

/// The start of `text` and how many chars are left out, in about `room` columns.
#[inline]
pub(super) fn cut_with_count(text: &str, room: usize) -> String {
    if width(text) <= room {
        return text.into();
    }
    let (kept, rest) = text.split_at(fitting(text.chars(), room.saturating_sub(12)));
    format!("{kept}… ({} more)", grouped(rest.chars().count() as f64))
}

/// Both ends of a path, in `room` columns.
#[inline]
pub(super) fn cut_middle(text: &str, room: usize) -> String {
    if width(text) <= room {
        return text.into();
    }
    let (start, end) = (fitting(text.chars(), room / 3), fitting(text.chars().rev(), room - room / 3 - 1));
    format!("{}…{}", &text[..start], &text[text.len() - end..])
}

/// The nearest whole number, with its thousands separated: `1,891,458`.
#[inline]
pub(super) fn grouped(number: f64) -> String {
    let mut digits = format!("{number:.0}");
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    digits
}

/// `1 bit`, `1,024 bits`.
#[inline]
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64), if count == 1 { "" } else { "s" })
}

/// Writes rows in columns, with no final newline. The first `labels` columns are aligned left, the rest right.
pub(super) fn write_table<const N: usize>(
    f: &mut fmt::Formatter<'_>,
    labels: usize,
    rows: &[[String; N]],
) -> fmt::Result {
    let widths: [usize; N] =
        core::array::from_fn(|column| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0));
    for (index, row) in rows.iter().enumerate() {
        let padded = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - width(cell));
            if column < labels { format!("{cell}{padding}") } else { padding + cell }
        };
        let line = row.iter().enumerate().map(padded).collect::<Vec<_>>().join("  ");
        write!(f, "{}{}", if index == 0 { "" } else { "\n" }, line.trim_end())?;
    }
    Ok(())
}
