//! The rules that `check` reports. Reading never refuses a file for breaking one.

mod draughting;
mod structure;
mod text;

#[cfg(test)]
mod tests;

use callout_core::diagnostic::{Code, Diagnostic, Severity};
use callout_core::lettering::{MARKERS, TERMINATORS};

use super::links::referents;
use crate::part21::{Attribute, Entity, Exchange, Instance, Value, attr, entity};

const ITEMS: Attribute = attr!("representation.items");

/// Every broken rule that shows without drawing the file.
pub fn findings(exchange: &Exchange) -> Vec<Diagnostic> {
    let mut check = Check { exchange, findings: Vec::new() };
    check.references();
    check.cycles();
    check.parameter_counts();
    check.names(entity!("pre_defined_terminator_symbol"), Code::TerminatorName, &TERMINATORS);
    check.names(entity!("pre_defined_point_marker_symbol"), Code::MarkerName, &MARKERS);
    check.glyph_names();
    check.empty_fonts();
    check.text_strings();
    check.text_items();
    check.dimension_texts();
    check.model_names();
    check.model_items();
    check.associativities();
    check.associations();
    check.product_relationships();
    check.findings
}

/// Each rule is a method. A reference to a missing instance breaks only the rule `reference`.
struct Check<'a> {
    exchange: &'a Exchange,
    findings: Vec<Diagnostic>,
}

impl Check<'_> {
    fn report(&mut self, instance: Instance<'_>, code: Code, message: String) {
        self.findings.push(instance.blame(Diagnostic::new(Severity::Error, code, message)));
    }

    /// Reports an attribute that is anything but a reference to one of the entities.
    fn expect(
        &mut self,
        owner: Instance<'_>,
        attribute: Attribute,
        allowed: &[Entity],
        code: Code,
    ) {
        let found = match owner.get(attribute).map(Value::instance) {
            Ok(Ok(instance)) if !instance.is_any(allowed) => described(instance),
            Ok(Err(fault)) if fault.code != Code::Reference => "no instance".into(),
            _ => return,
        };
        let allowed = one_of(allowed.iter().map(|entity| entity.name()));
        self.report(owner, code, format!("{} is {found}, but must be {allowed}", attribute.name()));
    }

    fn names(&mut self, entity: Entity, code: Code, allowed: &[&str]) {
        for item in self.exchange.instances_of(entity) {
            let name = item.get(attr!("pre_defined_item.name")).and_then(Value::string);
            let name = name.unwrap_or_default();
            if !allowed.contains(&&*name) {
                let allowed = one_of(allowed.iter().copied());
                self.report(item, code, format!("the name is '{name}', but must be {allowed}"));
            }
        }
    }

    fn product_relationships(&mut self) {
        let ends = [
            attr!("product_relationship.relating_product"),
            attr!("product_relationship.related_product"),
        ];
        for tie in self.exchange.instances_of(entity!("product_relationship")) {
            for end in ends {
                self.expect(tie, end, &[entity!("product")], Code::ProductRelationship);
            }
        }
    }
}

/// How many items a representation lists, sound or not.
fn item_count(representation: Instance<'_>) -> usize {
    representation.get(ITEMS).and_then(Value::list).map_or(0, Iterator::count)
}

fn described(instance: Instance<'_>) -> String {
    format!("{} ({})", instance.id_in_file(), instance.type_name())
}

/// Lists words as `a, b or c`.
fn one_of<'w>(words: impl Iterator<Item = &'w str>) -> String {
    let words: Vec<_> = words.collect();
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}
