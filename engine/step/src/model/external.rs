//! The products whose shapes are in other files, and the names of those files.
//!
//! Such a product has a stub: a definition and a shape that holds only placements. A `document` is
//! tied to it in one or both of two ways. The document has a property called `external definition`
//! whose representation is the stub's shape; or the definition refers to the document. Drawings and
//! specifications are referred to in that second way too, so alone it counts only if the document
//! is a STEP file and the product has no geometry here.

use std::collections::{BTreeMap, HashMap, HashSet};

use callout_core::sorting::Sorting;

use super::links::referents;
use crate::part21::{Attribute, Exchange, Instance, attr, entity};

const EXTENSIONS: [&str; 6] = ["stp", "step", "p21", "stpz", "stepz", "p2z"];
const PROPERTY: Attribute = attr!("property_definition_representation.definition");
const USED: Attribute = attr!("property_definition_representation.used_representation");
const SUBJECT: Attribute = attr!("property_definition.definition");

/// A file that holds the shape of some products.
#[derive(Debug)]
pub struct ExternalFile<'a> {
    pub document: Instance<'a>,
    /// The names that the file is given, the likeliest first. Never empty.
    pub names: Vec<String>,
    /// The shape representations that stand in for the file's shapes.
    pub stubs: Vec<Instance<'a>>,
}

/// The external files that the file numbered `file` names, in order of their documents' ids.
pub fn external_files(exchange: &Exchange, file: usize) -> Vec<ExternalFile<'_>> {
    let all = |entity| exchange.instances_in(file, entity);
    if all(entity!("document")).next().is_none() {
        return Vec::new();
    }
    let mut stubs = BTreeMap::<Instance, Vec<Instance>>::new();
    let mut shapes = HashMap::<Instance, Vec<Instance>>::new();
    for link in all(entity!("property_definition_representation")) {
        let (Some(property), Ok(used)) = (referents(link, PROPERTY).next(), link.follow(USED))
        else {
            continue;
        };
        let Some(subject) = referents(property, SUBJECT).next() else { continue };
        if property.is(entity!("product_definition_shape")) {
            shapes.entry(subject).or_default().push(used);
        } else if subject.is(entity!("document"))
            && property.name().trim().eq_ignore_ascii_case("external definition")
        {
            stubs.entry(subject).or_default().push(used);
        }
    }

    let (locations, tied) = (locations(exchange, file), tied_shapes(exchange, file));
    for (document, definition) in referred_to(exchange, file) {
        let own = shapes.get(&definition).map_or(&[][..], Vec::as_slice);
        if own.iter().all(|shape| !tied.contains(shape) && holds_only_placements(*shape))
            && names(document, &locations).iter().any(|name| is_step_name(name))
        {
            stubs.entry(document).or_default().extend(own);
        }
    }
    let found = stubs.into_iter().map(|(document, mut stubs)| {
        stubs.order();
        stubs.dedup();
        ExternalFile { document, names: names(document, &locations), stubs }
    });
    found.collect()
}

pub(crate) fn holds_only_placements(shape: Instance<'_>) -> bool {
    referents(shape, attr!("representation.items")).all(|item| item.is(entity!("placement")))
}

/// The representations that are tied to another without a transformation. Such a one is no stub
/// even if it holds only placements, since the other may hold the geometry.
fn tied_shapes(exchange: &Exchange, file: usize) -> HashSet<Instance<'_>> {
    let ends =
        [attr!("representation_relationship.rep_1"), attr!("representation_relationship.rep_2")];
    (exchange.instances_in(file, entity!("representation_relationship")))
        .filter(|tie| !tie.is(entity!("representation_relationship_with_transformation")))
        .flat_map(|tie| ends.into_iter().flat_map(move |end| referents(tie, end)))
        .collect()
}

/// Each document with each product definition that refers to it.
fn referred_to(exchange: &Exchange, file: usize) -> Vec<(Instance<'_>, Instance<'_>)> {
    let all = |entity| exchange.instances_in(file, entity);
    // A managed document is a product, whose versions list its files.
    let mut files_of = HashMap::<Instance, Vec<Instance>>::new();
    let mut pairs = Vec::new();
    for definition in all(entity!("product_definition_with_associated_documents")) {
        let list = attr!("product_definition_with_associated_documents.documentation_ids");
        let documents: Vec<_> = referents(definition, list).collect();
        let version = referents(definition, attr!("product_definition.formation")).next();
        let product = version
            .and_then(|it| referents(it, attr!("product_definition_formation.of_product")).next());
        for owner in [Some(definition), version, product].into_iter().flatten() {
            files_of.entry(owner).or_default().extend(&documents);
        }
        pairs.extend(documents.into_iter().map(|document| (document, definition)));
    }
    let mut managed = HashSet::new();
    for same in all(entity!("document_product_equivalence")) {
        let document = same.follow(attr!("document_product_association.relating_document"));
        let product = same.follow(attr!("document_product_association.related_product"));
        if let (Ok(document), Some(files)) = (document, product.ok().and_then(|p| files_of.get(&p)))
        {
            managed.extend(files.iter().copied());
            files_of.insert(document, files.clone());
        }
    }
    pairs.retain(|(document, _)| !managed.contains(document));

    let lists = [
        attr!("applied_document_reference.items"),
        attr!("cc_design_specification_reference.items"),
    ];
    for reference in all(entity!("document_reference")) {
        let Ok(document) = reference.follow(attr!("document_reference.assigned_document")) else {
            continue;
        };
        let files = files_of.get(&document).map_or(std::slice::from_ref(&document), Vec::as_slice);
        let items = lists.into_iter().flat_map(|list| referents(reference, list));
        for definition in items.filter(|item| item.is(entity!("product_definition"))) {
            pairs.extend(files.iter().map(|&file| (file, definition)));
        }
    }
    pairs
}

/// The file names that external identifications give each document. Writers put the name in the
/// identifier with its folder in the source, or the whole path in the source.
fn locations(exchange: &Exchange, file: usize) -> HashMap<Instance<'_>, Vec<String>> {
    let mut locations = HashMap::<_, Vec<_>>::new();
    for link in exchange.instances_in(file, entity!("applied_external_identification_assignment")) {
        let name = text(link, attr!("identification_assignment.assigned_id"));
        let source = link.follow(attr!("external_identification_assignment.source")).ok();
        let source = source.and_then(|source| text(source, attr!("external_source.source_id")));
        // Pro/ENGINEER gives /NULL for no folder.
        let found = match (source.filter(|source| source != "/NULL"), name) {
            (Some(source), Some(name)) if is_step_name(&source) => vec![source, name],
            (Some(source), Some(name)) => {
                vec![format!("{}/{name}", source.trim_end_matches(['/', '\\'])), name]
            }
            (source, name) => source.or(name).into_iter().collect(),
        };
        for document in referents(link, attr!("applied_external_identification_assignment.items")) {
            locations.entry(document).or_default().extend(found.iter().cloned());
        }
    }
    locations
}

fn names(document: Instance<'_>, locations: &HashMap<Instance, Vec<String>>) -> Vec<String> {
    let mut names = locations.get(&document).cloned().unwrap_or_default();
    names.extend(text(document, attr!("document.id")));
    // Early editions of AP214 have the attributes in another order.
    let others = document.parameters().filter_map(|value| value.string().ok());
    names.extend(others.filter(|name| is_step_name(name)).map(|name| name.trim().to_owned()));
    names.order_by_key(|name| !is_step_name(name));
    if names.is_empty() { vec![String::new()] } else { names }
}

fn text(owner: Instance<'_>, attribute: Attribute) -> Option<String> {
    let text = owner.get(attribute).ok()?.string().ok()?;
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn is_step_name(name: &str) -> bool {
    let name = name.trim().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}
