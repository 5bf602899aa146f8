//! Diagnostics as lines of text: `file:line: severity[code]: #id message`.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::path::Path;

use callout_engine::{Diagnostic, InstanceId, Severity};
use serde::Serialize;

/// So many of one kind are listed before the rest are only counted.
const EXAMPLES: usize = 3;

/// A diagnostic of the engine's, or one of a command's own.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Remark {
    pub severity: Severity,
    pub code: &'static str,
    /// The component's file that `id` and `line` are in, from the named file's folder.
    #[serde(rename = "file")]
    component: Option<String>,
    #[serde(rename = "id_in_file")]
    id: Option<InstanceId>,
    /// The same instance, among those of all the files.
    #[serde(rename = "id")]
    unique_id: Option<InstanceId>,
    line: Option<u64>,
    message: String,
}

impl Remark {
    pub fn warning(code: &'static str, message: String) -> Self {
        Self {
            severity: Severity::Warning,
            code,
            component: None,
            id: None,
            unique_id: None,
            line: None,
            message,
        }
    }

    /// Whether `--strict` fails on it.
    pub fn is_loss(&self) -> bool {
        self.severity != Severity::Note
    }

    /// What repeats have in common: the sentence without its numbers, names and quotations.
    fn kind(&self) -> (Severity, &'static str, Vec<&str>) {
        let mut is_quoted = false;
        let words = self.message.split(' ').filter(|word| {
            is_quoted |= word.starts_with(['\'', '"']);
            let is_prose = !is_quoted && word.bytes().all(|byte| byte.is_ascii_lowercase());
            is_quoted &= !word.trim_end_matches([',', ';', ':', ')']).ends_with(['\'', '"']);
            is_prose
        });
        (self.severity, self.code, words.collect())
    }

    fn line(&self, file: &Path) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let id = self.id.map(|id| format!("{id} ")).unwrap_or_default();
        let file = match &self.component {
            None => file.display().to_string(),
            Some(member) if is_archive(file) => format!("{}({member})", file.display()),
            Some(component) => file.with_file_name(component).display().to_string(),
        };
        format!("{file}{line}: {}[{}]: {id}{}", self.severity, self.code, self.message)
    }
}

impl From<&Diagnostic> for Remark {
    fn from(diagnostic: &Diagnostic) -> Self {
        let Diagnostic { severity, code, id, line, ref message, .. } = *diagnostic;
        let (component, id) = match diagnostic.provenance() {
            Some(own) => (Some(own.file.clone()), own.id_in_file),
            None => (None, id),
        };
        Self {
            severity,
            code: code.name(),
            component,
            id,
            unique_id: diagnostic.id,
            line,
            message: message.clone(),
        }
    }
}

fn is_archive(path: &Path) -> bool {
    let mut start = [0; 4];
    // A pipe has been read already, and opening it again would wait for another writer.
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *b"PK\x03\x04"
}

/// Each remark once, the gravest first, and those of one kind together.
pub fn lines(file: &Path, remarks: &[Remark], shorten: bool) -> Vec<String> {
    let (mut seen, mut places) = (HashSet::new(), HashMap::new());
    let mut groups: Vec<Vec<&Remark>> = Vec::new();
    for remark in remarks.iter().filter(|&remark| seen.insert(remark)) {
        let place = *places.entry(remark.kind()).or_insert(groups.len());
        groups.resize_with(places.len(), Vec::new);
        groups[place].push(remark);
    }
    groups.sort_by_key(|group| group[0].severity);

    let mut lines = Vec::new();
    for group in groups {
        let listed = if shorten && group.len() > EXAMPLES + 1 { EXAMPLES } else { group.len() };
        lines.extend(group[..listed].iter().map(|remark| remark.line(file)));
        if listed < group.len() {
            let message = format!("and {} more like these; -v lists them", group.len() - listed);
            lines.push(
                Remark { component: None, id: None, line: None, message, ..*group[0] }.line(file),
            );
        }
    }
    lines
}
