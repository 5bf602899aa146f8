//! Words that are only strokes: read, typed, and held against the entities.

mod corpus;
mod fonts;
mod sample;
mod seeded;
mod setter;

/// The numbers of a line, each with its sign and its degree sign. A comma counts as a point.
fn numbers(line: &str) -> Vec<String> {
    let runs = line.split(|it: char| !it.is_ascii_digit() && !".,+-±°".contains(it));
    runs.filter(|run| run.contains(|it: char| it.is_ascii_digit()))
        .map(|run| run.trim_end_matches([',', '.']).replace(',', "."))
        .collect()
}
