//! ISO 10303-21: an index of instances by id and type, decoded on demand.
//!
//! Bytes are unpacked (`container`), joined into one line of UTF-8 (`joined`, `encoding`) and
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
mod joined;
mod scan;
mod schema;
mod set;
mod string;
mod syntax;
mod value;

#[cfg(test)]
mod tests;

pub use anchors::Address;
pub use container::step_members;
pub use exchange::Exchange;
pub use file::ReadOptions;
pub(crate) use header::Header;
pub use instance::Instance;
pub(crate) use schema::{Attribute, Entity, attr, entity};
pub(crate) use set::InstanceSet;
pub(crate) use string::unescape;
pub use value::Value;

/// A value from the file, or the warning that says why there is none.
pub type Result<T> = std::result::Result<T, callout_core::diagnostic::Diagnostic>;
