//! Hashes of instances that do not depend on how a file numbers or orders them.

use callout_core::hash::{hash, hash_set, thousandths};
use callout_core::id::{IdMap, InstanceId};

use super::Model;
use crate::part21::{Exchange, Instance, Value, attr, entity};

/// A limit on recursion, to keep the stack safe. No real face or symbol nests so deep.
const DEEPEST: usize = 200;

/// Hashes instances with all that they refer to, for things that have no picture to compare.
pub struct Digests<'a> {
    exchange: &'a Exchange,
    known: IdMap<u64>,
}

impl<'a> Digests<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { exchange: &model.exchange, known: IdMap::default() }
    }

    /// One hash of some faces, edges or other instances, in whatever order they come.
    pub fn of_geometry(&mut self, ids: &[InstanceId]) -> u64 {
        let exchange = self.exchange;
        hash_set(ids.iter().filter_map(|&id| exchange.get(id)).map(|it| self.instance(it, 0)))
    }

    /// One hash of the items of some occurrences, without their styles.
    pub fn of_occurrences(&mut self, ids: impl Iterator<Item = InstanceId>) -> u64 {
        let exchange = self.exchange;
        hash_set(ids.filter_map(|id| exchange.get(id)).map(|own| {
            let item = own.get(attr!("styled_item.item")).and_then(Value::instance);
            self.instance(item.unwrap_or(own), 0)
        }))
    }

    fn instance(&mut self, instance: Instance<'_>, depth: usize) -> u64 {
        if let Some(&known) = self.known.get(&instance.id()) {
            return known;
        }
        // A style by context refers to its whole view, so any change in the view would alter this
        // hash.
        if depth > DEEPEST || instance.is(entity!("presentation_style_by_context")) {
            return 0;
        }
        self.known.insert(instance.id(), 0);
        if let Some(ends) = straight_ends(instance) {
            let ends = hash_set(ends.map(|end| self.instance(end, depth + 1)));
            let digest = hash((entity!("polyline").name(), vec![ends]));
            self.known.insert(instance.id(), digest);
            return digest;
        }
        // An item's name is left out, as writers put running numbers into those of faces and
        // curves.
        let is_item = instance.is(entity!("representation_item"))
            && !instance.is(entity!("pre_defined_item"));
        let name = is_item.then(|| instance.name());
        let values = instance.parameters().filter(|value| {
            !name.as_ref().is_some_and(|name| value.string().is_ok_and(|s| s == *name))
        });
        let values: Vec<u64> = values.map(|value| self.value(value, depth + 1)).collect();
        let digest = hash((instance.type_name(), values));
        self.known.insert(instance.id(), digest);
        digest
    }

    fn value(&mut self, value: Value<'_>, depth: usize) -> u64 {
        if value.is_reference() {
            return value.instance().map_or(0, |instance| self.instance(instance, depth));
        }
        if let Some(Ok(list)) = (value.is_list() && depth <= DEEPEST).then(|| value.list()) {
            let is_set = list.clone().all(Value::is_reference);
            let members: Vec<u64> = list.map(|member| self.value(member, depth + 1)).collect();
            return if is_set { hash_set(members) } else { hash(members) };
        }
        match value.real() {
            Ok(number) => hash(thousandths(number * 10.0)),
            Err(_) => hash(value.string().or_else(|_| value.enumeration()).ok()),
        }
    }
}

/// The two points between which a line is trimmed, so that it can be hashed like a polyline of
/// them.
fn straight_ends(curve: Instance<'_>) -> Option<[Instance<'_>; 2]> {
    let basis = curve.find(attr!("trimmed_curve.basis_curve"))?.instance().ok()?;
    let end = |trim| {
        let mut values = curve.find(trim)?.list().ok()?;
        values.next().filter(|_| values.next().is_none())?.instance().ok()
    };
    let ends = [end(attr!("trimmed_curve.trim_1"))?, end(attr!("trimmed_curve.trim_2"))?];
    basis.is(entity!("line")).then_some(ends)
}
