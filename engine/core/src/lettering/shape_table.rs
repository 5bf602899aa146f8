//! Reads the text format of the built-in shapes, which `docs/lettering.md` describes. Lines are
//! indexed by name once, and a shape is parsed only when it is asked for.

use std::collections::HashMap;

use glam::{DVec2, dvec2};

use super::grid::Grid;
use super::sketch::{Contour, Corner, Ink, Node, Outline, Sketch};

/// How far a letter is reduced inside a circle.
const ENCIRCLED: DVec2 = dvec2(0.75, 0.64);

/// The shapes of some files, by name.
pub(super) struct ShapeTable {
    entries: HashMap<Name<'static>, Entry>,
}

/// What a shape is called in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name<'a> {
    Character(char),
    Word(&'a str),
}

#[derive(Clone, Copy)]
enum Entry {
    Drawn { statements: &'static str, grid: Grid },
    Composed { base: char, mark: &'static str, position: &'static str },
}

impl<'a> Name<'a> {
    pub fn new(token: &'a str) -> Self {
        let mut characters = token.chars();
        let single = characters.next().filter(|_| characters.next().is_none());
        let coded = || char::from_u32(u32::from_str_radix(token.strip_prefix("U+")?, 16).ok()?);
        single.or_else(coded).map_or(Self::Word(token), Self::Character)
    }
}

impl ShapeTable {
    pub fn new(files: &[&'static str]) -> Self {
        let mut entries = HashMap::new();
        let mut add = |name, entry| {
            let earlier = entries.insert(name, entry);
            debug_assert!(earlier.is_none(), "{name:?} is drawn twice");
        };
        for file in files {
            let mut grid = Grid::Signs;
            for line in file.lines().filter(|line| !line.starts_with("//")) {
                if let Some((names, statements)) = line.split_once(" = ") {
                    for name in names.split_whitespace() {
                        add(Name::new(name), Entry::Drawn { statements, grid });
                    }
                } else if let Some(heading) = Grid::from_heading(line) {
                    grid = heading;
                } else {
                    let mut words = line.split_whitespace();
                    let (Some(mark), Some(position)) = (words.next(), words.next()) else {
                        continue;
                    };
                    for mut pair in words.map(str::chars) {
                        if let (Some(base), Some(result)) = (pair.next(), pair.next()) {
                            add(Name::Character(result), Entry::Composed { base, mark, position });
                        }
                    }
                }
            }
        }
        Self { entries }
    }

    /// The named shape, in the coordinates of its file.
    pub fn sketch(&self, name: Name) -> Option<Sketch> {
        let entries: &HashMap<Name, Entry> = &self.entries;
        match *entries.get(&name)? {
            Entry::Drawn { statements, grid } => self.parse(statements, grid),
            Entry::Composed { base, mark, position } => compose(
                self.sketch(Name::Character(base))?,
                self.sketch(Name::new(mark))?,
                position,
            ),
        }
    }

    #[cfg(test)]
    pub fn names(&self) -> impl Iterator<Item = Name<'static>> + '_ {
        self.entries.keys().copied()
    }

    pub fn parse(&self, statements: &str, grid: Grid) -> Option<Sketch> {
        let mut sketch = Sketch::new(grid);
        let mut cell = None;
        for statement in statements.split(';') {
            let words: Vec<&str> = statement.split_whitespace().collect();
            match words[..] {
                ["cell", sides] => cell = Some(pair(sides)?.to_array()),
                ["use", name, ref how @ ..] => sketch.add(self.placed(name, how)?),
                ["fill", name, ref how @ ..] => {
                    sketch.add(self.placed(name, how)?.inked(Ink::Fill))
                }
                ["blank", name, ref how @ ..] => {
                    sketch.add(self.placed(name, how)?.inked(Ink::Blank));
                }
                ["circle", centre, radius] => sketch
                    .draw(Outline::Circle { centre: pair(centre)?, radius: radius.parse().ok()? }),
                [ref nodes @ .., "close"] => sketch.draw(Outline::Run(contour(nodes, true)?)),
                ref nodes => sketch.draw(Outline::Run(contour(nodes, false)?)),
            }
        }
        sketch.cell = cell.or(sketch.cell);
        Some(sketch)
    }

    fn placed(&self, name: &str, how: &[&str]) -> Option<Sketch> {
        let (mut offset, mut scale) = (DVec2::ZERO, DVec2::ONE);
        for option in how.chunks(2) {
            match *option {
                ["at", point] => offset = pair(point)?,
                ["scale", by] => scale = pair(by).or_else(|| by.parse().ok().map(DVec2::splat))?,
                _ => return None,
            }
        }
        Some(self.sketch(Name::new(name))?.placed(offset, scale))
    }
}

pub(super) fn compose(mut base: Sketch, mut mark: Sketch, position: &str) -> Option<Sketch> {
    let [low, high] = base.extent();
    let middle = low.midpoint(high);
    match position {
        "over" => base.add(mark.placed(dvec2(middle.x, high.y), DVec2::ONE)),
        "under" => base.add(mark.placed(dvec2(middle.x, 0.0), DVec2::ONE)),
        "around" => {
            let [low, high] = mark.extent();
            mark.add(base.placed(low.midpoint(high) - middle * ENCIRCLED, ENCIRCLED));
            return Some(mark);
        }
        _ => return None,
    }
    Some(base)
}

fn contour(words: &[&str], closed: bool) -> Option<Contour> {
    let nodes = words.iter().map(|word| node(word)).collect::<Option<Vec<_>>>()?;
    (!nodes.is_empty()).then_some(Contour { nodes, closed })
}

fn node(word: &str) -> Option<Node> {
    let (point, corner) = match (word.strip_prefix('('), word.split_once('~')) {
        (Some(rest), _) => (rest.strip_suffix(')')?, Corner::OnArc),
        (_, Some((point, ""))) => (point, Corner::Smooth),
        (_, Some((point, radius))) => (point, Corner::Rounded(radius.parse().ok()?)),
        _ => (word, Corner::Sharp),
    };
    Some(Node { point: pair(point)?, corner })
}

fn pair(word: &str) -> Option<DVec2> {
    let (x, y) = word.split_once(',')?;
    Some(dvec2(x.parse().ok()?, y.parse().ok()?))
}
