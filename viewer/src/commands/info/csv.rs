//! The annotations as a table for an inspection sheet.

use std::collections::HashMap;

use callout_engine::csv::{self, Field};
use callout_engine::{Annotation, InstanceId, Product, Report, Status, Target};

use super::wording;
use crate::commands::console::plain;

/// The last two are left out unless an annotation comes from a component's file.
const HEADINGS: [&str; 11] = [
    "number",
    "kind",
    "text",
    "views",
    "product",
    "feature",
    "name",
    "status",
    "id",
    "file",
    "id_in_file",
];

pub fn table(report: &Report) -> String {
    let products: HashMap<_, _> =
        report.products.iter().map(|product| (product.id, product)).collect();
    let mut views = HashMap::<InstanceId, Vec<String>>::new();
    for listed in &report.views {
        let name = format!("{} {}", listed.view.index, listed.view.name);
        for &annotation in &listed.annotations {
            views.entry(annotation).or_default().push(name.trim().to_owned());
        }
    }
    let is_split = report.annotations.iter().any(|annotation| annotation.provenance.is_some());
    let columns = if is_split { HEADINGS.len() } else { HEADINGS.len() - 2 };
    let rows = report.annotations.iter().zip(1u64..).map(|(annotation, number)| {
        let targets = annotation.targets.iter();
        let own = annotation.provenance.as_ref();
        let row = [
            Field::bare(number),
            cell(&annotation.type_name),
            cell(&wording(annotation)),
            list(views.remove(&annotation.id).unwrap_or_default()),
            list(
                targets.clone().filter_map(|target| Some(product(products.get(&target.product?)?))),
            ),
            list(targets.filter(|target| Some(target.id) != target.product).map(feature)),
            cell(&annotation.name),
            Field::bare(status(annotation)),
            Field::bare(annotation.id.0),
            cell(own.map_or("", |own| &own.file)),
            Field::bare(own.and_then(|own| own.id_in_file).unwrap_or(annotation.id).0),
        ];
        row.into_iter().take(columns).collect()
    });
    csv::table(&HEADINGS[..columns], rows)
}

fn product(Product { product_id, name, .. }: &Product) -> String {
    let is_enough = name.is_empty() || name == product_id;
    if is_enough { product_id.clone() } else { format!("{product_id} {name}").trim().to_owned() }
}

fn feature(Target { id, type_name, name, provenance, .. }: &Target) -> String {
    let id = provenance.as_ref().map_or_else(|| id.to_string(), ToString::to_string);
    if name.trim().is_empty() { format!("{type_name} {id}") } else { name.clone() }
}

/// The worst that became of any part, leaving aside hidden parts of something drawn.
fn status(annotation: &Annotation) -> &'static str {
    let any = |status| annotation.occurrences.iter().any(|occurrence| occurrence.status == status);
    match (any(Status::Drawn), any(Status::Skipped)) {
        (true, false) => "drawn",
        (true, true) => "partly drawn",
        (false, true) => "skipped",
        (false, false) => "hidden",
    }
}

fn list(entries: impl IntoIterator<Item = String>) -> Field {
    let mut seen = std::collections::HashSet::new();
    cell(
        &entries
            .into_iter()
            .filter(|entry| seen.insert(entry.clone()))
            .collect::<Vec<_>>()
            .join("; "),
    )
}

/// A text on one line and with its control codes spelt out, since the table may go to a terminal.
fn cell(text: &str) -> Field {
    Field::text(&text.lines().map(plain).collect::<Vec<_>>().join(" "))
}
