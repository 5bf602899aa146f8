//! The ANCHOR and REFERENCE sections of edition 3.
//!
//! An anchor gives an instance a name: `<hole>=#12;`. A reference gives a number to an instance
//! that is named by an address: `#900=<part.stp#hole>;`, or `#900=<#hole>;` in the same file.

use std::collections::{BTreeMap, HashMap};

use memchr::memchr;

use super::syntax::{byte, digits, skip_opaque, skip_space, starts_with};

#[derive(Debug, Default)]
pub(super) struct Anchors {
    /// The instance that each anchor names.
    named: HashMap<String, u64>,
    /// What each number of the REFERENCE section stands for.
    pub references: BTreeMap<u64, Address>,
}

#[derive(Clone, Debug)]
pub struct Address {
    /// The file that holds the instance. Empty if it is the file with the reference.
    pub file: String,
    pub anchor: String,
}

impl Anchors {
    /// Reads either section, and gives the offset of its ENDSEC. `None` if the file ends first.
    pub fn read_section(&mut self, text: &str, mut at: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        loop {
            at = skip_space(bytes, at);
            if starts_with(bytes, at, b"ENDSEC") {
                return Some(at);
            }
            self.read_entry(text, at);
            at = loop {
                at = match bytes.get(at)? {
                    b';' => break at + 1,
                    b'<' => bracketed(text, at)?.1,
                    b'\'' | b'/' => skip_opaque(bytes, at),
                    _ => at + 1,
                };
            };
        }
    }

    /// Reads one anchor or reference. Entries for values, which are not instances, are passed over.
    fn read_entry(&mut self, text: &str, at: usize) -> Option<()> {
        let bytes = text.as_bytes();
        let number = |at| digits(bytes, at + 1).filter(|_| byte(bytes, at) == b'#');
        let after_equals = |at| {
            let at = skip_space(bytes, at);
            (byte(bytes, at) == b'=').then(|| skip_space(bytes, at + 1))
        };
        if let Some((id, end)) = number(at) {
            let (address, _) = bracketed(text, after_equals(end)?)?;
            let (file, anchor) = address.split_once('#').unwrap_or((address, ""));
            self.references.insert(id, Address { file: file.into(), anchor: anchor.into() });
        } else {
            let (name, end) = bracketed(text, at)?;
            self.named.insert(name.into(), number(after_equals(end)?)?.0);
        }
        Some(())
    }

    /// The instance that the part of an address after `#` names: by an anchor, or by its number.
    pub fn find(&self, anchor: &str) -> Option<u64> {
        self.named.get(anchor).copied().or_else(|| anchor.parse().ok())
    }
}

/// What stands between the `<` at `open` and its `>`, and the offset after that.
fn bracketed(text: &str, open: usize) -> Option<(&str, usize)> {
    let rest = text.get(open..)?.strip_prefix('<')?;
    let length = memchr(b'>', rest.as_bytes())?;
    Some((&rest[..length], open + length + 2))
}
