//! What PMI says, as one line of Unicode.

use super::links::Links;
use crate::InstanceId;
use crate::part21::{Exchange, attr, entity};

impl Links {
    /// What an annotation says, if the file states it. `members` are a callout and its occurrences.
    pub fn meaning(&self, exchange: &Exchange, members: &[InstanceId]) -> Option<String> {
        let mut datums = self.definitions(exchange, members).into_iter();
        let datum = datums.find(|definition| definition.is(entity!("datum")))?;
        Some(datum.get(attr!("datum.identification")).ok()?.string().ok()?.into_owned())
    }
}
