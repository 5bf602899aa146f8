//! The entities that callout knows, from `entities.txt`.

use std::fmt;

/// Name, direct supertypes and own attributes.
type Row = (&'static str, &'static [u16], &'static [&'static str]);

include!(concat!(env!("OUT_DIR"), "/entities.rs"));

/// The [`Entity`] of this name. A wrong name does not compile.
macro_rules! entity {
    ($name:literal) => {{
        const ENTITY: $crate::part21::Entity =
            $crate::part21::Entity::named($name).expect(concat!("no entity ", $name));
        ENTITY
    }};
}

/// The [`Attribute`] named `"declaring_entity.attribute"`. A wrong name does not compile.
macro_rules! attr {
    ($name:literal) => {{
        const ATTRIBUTE: $crate::part21::Attribute =
            $crate::part21::Attribute::named($name).expect(concat!("no attribute ", $name));
        ATTRIBUTE
    }};
}

pub(crate) use {attr, entity};

/// An entity type. The order is that of the names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entity(u16);

impl Entity {
    /// Looks up a full name in lower case.
    pub const fn named(name: &str) -> Option<Self> {
        let (mut low, mut high) = (0, ROWS.len());
        while low < high {
            let middle = (low + high) / 2;
            match compare(ROWS[middle].0, name) {
                0 => return Some(Self(middle as u16)),
                ..0 => low = middle + 1,
                _ => high = middle,
            }
        }
        None
    }

    /// Looks up a full or short name in lower case.
    pub(super) fn from_keyword(keyword: &str) -> Option<Self> {
        Self::named(keyword).or_else(|| {
            let found = SHORT_NAMES.binary_search_by_key(&keyword, |&(short, _)| short).ok()?;
            Some(Self(SHORT_NAMES[found].1))
        })
    }

    pub fn name(self) -> &'static str {
        ROWS[self.0 as usize].0
    }

    pub(super) fn supertypes(self) -> impl DoubleEndedIterator<Item = Self> {
        ROWS[self.0 as usize].1.iter().map(|&number| Self(number))
    }

    /// The attributes that this entity declares itself.
    pub(super) fn attributes(self) -> impl ExactSizeIterator<Item = Attribute> {
        let count = ROWS[self.0 as usize].2.len() as u8;
        (0..count).map(move |position| Attribute { entity: self, position })
    }

    /// The entity's bit in a 64-bit filter, which quickly rules out most entities that a set lacks.
    pub(super) fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

impl fmt::Debug for Entity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// An explicit attribute of the entity that declares it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attribute {
    entity: Entity,
    position: u8,
}

impl Attribute {
    /// Looks up `declaring_entity.attribute`.
    pub const fn named(path: &str) -> Option<Self> {
        let mut dot = 0;
        while dot < path.len() && path.as_bytes()[dot] != b'.' {
            dot += 1;
        }
        let (entity, rest) = path.split_at(dot);
        let (Some(entity), Some((_, name))) = (Entity::named(entity), rest.split_at_checked(1))
        else {
            return None;
        };
        let names = ROWS[entity.0 as usize].2;
        let mut position = 0;
        while position < names.len() {
            if compare(names[position], name) == 0 {
                return Some(Self { entity, position: position as u8 });
            }
            position += 1;
        }
        None
    }

    pub fn entity(self) -> Entity {
        self.entity
    }

    pub fn name(self) -> &'static str {
        ROWS[self.entity.0 as usize].2[self.position as usize]
    }

    /// The attribute's position among those that its entity declares.
    pub(super) fn position(self) -> usize {
        self.position.into()
    }
}

impl fmt::Debug for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.entity.name(), self.name())
    }
}

/// `Ord::cmp` as a sign, which a `const fn` may use.
const fn compare(a: &str, b: &str) -> isize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut at = 0;
    while at < a.len() && at < b.len() {
        if a[at] != b[at] {
            return a[at] as isize - b[at] as isize;
        }
        at += 1;
    }
    a.len() as isize - b.len() as isize
}
