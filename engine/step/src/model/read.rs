//! Short ways to read attributes where a fault is either reported elsewhere or costs one member.

use std::borrow::Cow;

use callout_core::diagnostic::Diagnostics;

use crate::part21::{Attribute, Instance, Result, attr, entity};

impl<'a> Instance<'a> {
    /// The instance that an attribute refers to.
    pub(crate) fn follow(self, attribute: Attribute) -> Result<Instance<'a>> {
        self.get(attribute)?.instance()
    }

    /// The instances in a list of references. Broken ones are skipped, for another pass to report.
    pub fn sound_members(self, attribute: Attribute) -> impl Iterator<Item = Instance<'a>> {
        let list =
            self.find(attribute).filter(|it| it.is_list()).and_then(|it| it.instances().ok());
        list.into_iter().flatten().flatten()
    }

    /// The instances in a list of references, which may be `$`. Broken references are reported.
    pub(crate) fn members(
        self,
        attribute: Attribute,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Instance<'a>> {
        let list = self.opt(attribute).and_then(|list| list.map(|l| l.instances()).transpose());
        let members = diagnostics.keep(list).flatten().into_iter().flatten();
        members.filter_map(|member| diagnostics.keep(member)).collect()
    }

    /// The name of a pre-defined item, or the identifier of an externally defined one.
    pub(crate) fn defined_name(self) -> Result<Cow<'a, str>> {
        if self.is(entity!("externally_defined_item")) {
            self.get(attr!("externally_defined_item.item_id"))?.string()
        } else {
            self.get(attr!("pre_defined_item.name"))?.string()
        }
    }
}
