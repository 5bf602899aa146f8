//! ISO 10303-21: an index of instances by id and type, decoded on demand.
//!
//! Bytes are unpacked (`container`), joined into one line of UTF-8 (`source`, `encoding`) and
//! scanned once (`scan`) for where each instance lies and what `form` it has. No parameter is
//! decoded until it is asked for, so the solids in a file cost nothing but that scan.

mod abridge;
mod anchors;
mod container;
mod encoding;
mod exchange;
mod file;
mod foreign;
mod form;
mod header;
mod ids;
mod index;
mod instance;
mod scan;
mod schema;
mod set;
mod source;
mod string;
mod syntax;
mod value;

#[cfg(test)]
mod tests;

pub(crate) use anchors::Address;
pub(crate) use container::step_members;
pub(crate) use exchange::Exchange;
pub(crate) use file::ReadOptions;
pub(crate) use header::Header;
pub(crate) use instance::Instance;
pub(crate) use schema::{Attribute, Entity, attr, entity};
pub(crate) use set::InstanceSet;
pub(crate) use string::unescape;
pub(crate) use value::Value;

/// A value from the file, or the warning that says why there is none.
pub(crate) type Result<T> = std::result::Result<T, crate::diagnostic::Diagnostic>;
