//! Which tolerancing standard a file declares, by the documents that it names.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::text;
use crate::part21::{Attribute, Exchange, Instance, attr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standard {
    Iso,
    Asme,
}

/// The numbers of the standards on tolerancing, and then of those on annotating models, which
/// count only where none of the first is named. Japan's are ISO's in translation.
const DOCUMENTS: [&[(&str, Standard)]; 2] = [
    &[
        ("iso1101", Standard::Iso),
        ("iso1660", Standard::Iso),
        ("iso8015", Standard::Iso),
        ("iso14405", Standard::Iso),
        ("jisb0021", Standard::Iso),
        ("y14.5", Standard::Asme),
    ],
    &[("iso16792", Standard::Iso), ("jisb0060", Standard::Iso), ("y14.41", Standard::Asme)],
];

/// A standard is named by a document, or by the product that stands for one.
const NAMES: [Attribute; 5] = [
    attr!("document.id"),
    attr!("document.name"),
    attr!("product.id"),
    attr!("product.name"),
    attr!("product_definition_formation.id"),
];

/// The standard of each file of an assembly, looked up when it is first asked for.
#[derive(Default)]
pub(super) struct Standards(RefCell<BTreeMap<usize, Option<Standard>>>);

impl Standards {
    /// The standard of an instance's file. `None` if it declares neither, or both.
    pub fn of(&self, instance: Instance<'_>) -> Option<Standard> {
        let (exchange, file) = (instance.exchange(), instance.file());
        *self.0.borrow_mut().entry(file).or_insert_with(|| declared(exchange, file))
    }
}

fn declared(exchange: &Exchange, file: usize) -> Option<Standard> {
    let names = NAMES.into_iter().flat_map(|name| {
        exchange.instances_in(file, name.entity()).map(move |owner| text(owner, name))
    });
    let names: Vec<String> = names.map(|it| it.to_lowercase().replace([' ', '_'], "")).collect();
    let is_named = |number: &str| {
        let mut rests = names.iter().flat_map(|name| name.split(number).skip(1));
        rests.any(|rest| !rest.starts_with(|it: char| it.is_ascii_digit()) || starts_a_year(rest))
    };
    let mut named = DOCUMENTS
        .iter()
        .map(|rows| rows.iter().filter(|row| is_named(row.0)).map(|row| row.1).collect::<Vec<_>>());
    let named = named.find(|standards| !standards.is_empty())?;
    named.iter().all(|&it| it == named[0]).then_some(named[0])
}

/// Whether these digits are the year of `ISO 1101 2017`, and not the end of `ISO 11014`.
fn starts_a_year(rest: &str) -> bool {
    rest.chars().take_while(char::is_ascii_digit).count() == 4
}
