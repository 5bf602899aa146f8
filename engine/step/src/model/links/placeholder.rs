//! Which graphics a placeholder stands for.

use std::collections::{BTreeMap, BTreeSet};

use callout_core::id::InstanceId;

use super::{DEFINITION, IDENTIFIED_ITEM, Links, PLACEHOLDER, referents};
use crate::part21::{Attribute, Entity, Exchange, Instance, attr, entity};

const PLACEHOLDER_OCCURRENCE: Entity = entity!("annotation_placeholder_occurrence");
const CONTENTS: Attribute = attr!("draughting_callout.contents");

impl Links {
    /// Whether a definition's placeholders all stand for annotations other than `members`. CATIA
    /// has been seen to link several annotations to the last dimension that it wrote, and only the
    /// placeholders tell which of them the dimension belongs to.
    pub(crate) fn is_anothers(&self, definition: Instance<'_>, members: &[Instance<'_>]) -> bool {
        let mut owners = self
            .associations_of(definition)
            .flat_map(|association| referents(association, PLACEHOLDER))
            .filter_map(|placeholder| {
                definition.exchange().get(self.placeholder_of(placeholder.id())?)
            })
            .peekable();
        let is_own =
            |owner: Instance<'_>| members.iter().any(|member| member.name() == owner.name());
        owners.peek().is_some() && !owners.any(is_own)
    }

    /// Maps each placeholder to the graphics that it stands for. The best evidence wins: a callout
    /// or an association that holds both, then a definition that both present, then a name that the
    /// placeholder's callout shares with just one other.
    pub(super) fn match_placeholders(
        &self,
        exchange: &Exchange,
    ) -> BTreeMap<InstanceId, InstanceId> {
        let placeholders = exchange.instances_of(PLACEHOLDER_OCCURRENCE);
        if placeholders.len() == 0 {
            return BTreeMap::new();
        }
        let (mut callout_of, mut named) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        let mut graphic_callouts = BTreeSet::new();
        for callout in exchange.instances_of(entity!("draughting_callout")) {
            let (held, graphics): (Vec<_>, Vec<_>) =
                referents(callout, CONTENTS).partition(|item| item.is(PLACEHOLDER_OCCURRENCE));
            callout_of.extend(held.into_iter().map(|placeholder| (placeholder, callout)));
            if !graphics.is_empty() {
                graphic_callouts.insert(callout);
                named.entry((callout.file(), callout.name())).or_default().push(callout);
            }
        }
        let is_graphic = |item: &Instance<'_>| match item.is(entity!("draughting_callout")) {
            true => graphic_callouts.contains(item),
            false => item.is(entity!("annotation_occurrence")) && !item.is(PLACEHOLDER_OCCURRENCE),
        };

        let matches = placeholders.filter_map(|placeholder| {
            let own = callout_of.get(&placeholder).copied().unwrap_or(placeholder);
            let name = own.name();
            let associations =
                || self.users(placeholder, PLACEHOLDER).chain(self.users(own, IDENTIFIED_ITEM));
            let items = |association| referents(association, IDENTIFIED_ITEM);
            let by_definition = || {
                let others: BTreeSet<_> = associations()
                    .flat_map(|association| referents(association, DEFINITION))
                    .flat_map(|definition| self.associations_of(definition))
                    .flat_map(items)
                    .filter(is_graphic)
                    .collect();
                let namesake = others.iter().find(|other| other.name() == name);
                namesake.or(others.first().filter(|_| others.len() == 1)).copied()
            };
            let by_name = || match named.get(&(own.file(), name.clone()))?[..] {
                [only] if !name.trim().is_empty() => Some(only),
                _ => None,
            };
            let graphics = [own].into_iter().chain(associations().flat_map(items)).find(is_graphic);
            Some((placeholder.id(), graphics.or_else(by_definition).or_else(by_name)?.id()))
        });
        matches.collect()
    }
}
