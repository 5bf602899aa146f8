//! The header section.

use super::string::{self, Escapes};
use super::syntax::{self, Elements};

/// What a file says about itself. Whatever it leaves out is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub description: String,
    pub preprocessor: String,
    pub originating_system: String,
    pub schema: String,
}

impl Header {
    /// Fills in fields from one header entity, whose opening bracket is at `open`.
    pub(super) fn read(&mut self, keyword: &str, text: &str, open: usize) {
        let parameter = |position| {
            let found = Elements::new(text.as_bytes(), open).nth(position);
            found.map(|at| strings(text, at)).unwrap_or_default()
        };
        match keyword {
            "FILE_DESCRIPTION" => self.description = parameter(0),
            "FILE_NAME" => {
                (self.preprocessor, self.originating_system) = (parameter(4), parameter(5));
                // I-DEAS names itself as the preprocessor, and gives 'UNIX' as the system.
                if names_no_program(&self.originating_system)
                    && !names_no_program(&self.preprocessor)
                {
                    self.originating_system.clear();
                }
            }
            "FILE_SCHEMA" => self.schema = parameter(0),
            _ => {}
        }
    }

    /// Whether the writer may escape backslashes twice, as Pro/ENGINEER and Creo do.
    pub(super) fn doubles_escapes(&self) -> bool {
        let writer = format!("{} {}", self.preprocessor, self.originating_system).to_lowercase();
        ["pro/engineer", "creo"].iter().any(|name| writer.contains(name))
    }
}

/// Whether a field holds only an operating system, its version, or a word for "unknown".
fn names_no_program(field: &str) -> bool {
    const WORDS: &str = "unix linux gnu windows win microsoft ms nt xp vista dos mac macos os osx x \
                         darwin aix irix hp ux hpux solaris sunos vms openvms bit unknown none";
    let mut words =
        field.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    words.all(|word| WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
}

/// A string, or a list of strings joined by spaces.
fn strings(text: &str, at: usize) -> String {
    let bytes = text.as_bytes();
    let string = |at| {
        let end = syntax::skip_string(bytes, at).filter(|_| bytes[at] == b'\'')?;
        Some(string::decode(&text[at + 1..end - 1], Escapes::default()).text)
    };
    match syntax::byte(bytes, at) {
        b'(' => Elements::new(bytes, at).filter_map(string).collect::<Vec<_>>().join(" "),
        _ => string(at).unwrap_or_default().into_owned(),
    }
}
