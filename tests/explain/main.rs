//! Explanations, profiles, advice and pictures. `UPDATE_EXPECT=1` rewrites the files in `snapshots/`.

mod advice;
mod chart;
mod damaged;
mod lines;
mod lossy;
mod memory;
mod nested;
mod picture;
mod profile;
mod samples;

/// Holds a report to the file `name` in `snapshots/`.
#[track_caller]
fn assert_snapshot(name: &str, report: impl std::fmt::Display) {
    let path = format!("{}/tests/explain/snapshots/{name}", env!("CARGO_MANIFEST_DIR"));
    expect_test::expect_file![path].assert_eq(&format!("{}\n", report.to_string().trim_end()));
}

/// Asserts that a terminal would only print the report.
#[track_caller]
fn assert_printable(report: &str) {
    let is_active = |char: char| char.is_control() && char != '\n' || char == '\u{202e}';
    assert!(!report.contains(is_active), "{report:?}");
}
