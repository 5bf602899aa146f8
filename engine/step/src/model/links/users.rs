//! References read backwards. In STEP a link is an instance that points at both of its ends, so
//! neither end can find it without a table.

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;

use crate::part21::{Attribute, Entity, Exchange, Instance, Result, Value};

/// For each indexed attribute, its references as sorted pairs of (referent, user).
#[derive(Debug, Default)]
pub(super) struct Users(Vec<(Attribute, Vec<(InstanceId, InstanceId)>)>);

impl Users {
    /// Indexes one attribute of an entity's instances, and reports the references that are unsound.
    pub fn index(
        &mut self,
        exchange: &Exchange,
        (entity, attribute): (Entity, Attribute),
        diagnostics: &mut Diagnostics,
    ) {
        let mut pairs = Vec::new();
        for user in exchange.instances_of(entity) {
            let referents = read(user, attribute).filter_map(|referent| diagnostics.keep(referent));
            pairs.extend(referents.map(|referent| (referent.id(), user.id())));
        }
        pairs.sort_unstable();
        pairs.dedup();
        self.0.push((attribute, pairs));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The instances whose `attribute` refers to `referent`, in order of id.
    pub fn of(
        &self,
        referent: InstanceId,
        attribute: Attribute,
    ) -> impl Iterator<Item = InstanceId> {
        let table = self.0.iter().find(|table| table.0 == attribute);
        paired_with(table.map_or(&[], |table| &table.1), referent)
    }
}

/// The second member of each pair that starts with `first`. The pairs must be sorted.
pub(super) fn paired_with(
    pairs: &[(InstanceId, InstanceId)],
    first: InstanceId,
) -> impl Iterator<Item = InstanceId> {
    let onward = &pairs[pairs.partition_point(|pair| pair.0 < first)..];
    onward.iter().take_while(move |pair| pair.0 == first).map(|pair| pair.1)
}

/// The instances that an attribute refers to, whether it holds one or a list. Broken references are
/// skipped.
pub(crate) fn referents(
    user: Instance<'_>,
    attribute: Attribute,
) -> impl Iterator<Item = Instance<'_>> {
    read(user, attribute).flatten()
}

fn read(user: Instance<'_>, attribute: Attribute) -> impl Iterator<Item = Result<Instance<'_>>> {
    let (one, many) = match user.is(attribute.entity()).then(|| user.opt(attribute)) {
        None | Some(Ok(None)) => (None, None),
        Some(Ok(Some(list))) if list.is_list() => (None, list.instances().ok()),
        Some(value) => (value.transpose().map(|value| value.and_then(Value::instance)), None),
    };
    one.into_iter().chain(many.into_iter().flatten())
}
