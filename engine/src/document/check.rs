//! The broken rules that reading finds, together with those that only resolving does.

use std::collections::HashSet;

use callout_core::diagnostic::{Code, Diagnostic, Severity};
use callout_core::sorting::Sorting;
use callout_step::model::rules::findings;

use super::Document;

impl Document {
    /// The rules of the standard that the file breaks, as errors in the order of their lines.
    /// Beside them are the warnings and notes from reading it.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut all = findings(self.exchange());
        let blamed: HashSet<_> = all.iter().map(|finding| finding.id).collect();
        let has_cycle = all.iter().any(|finding| finding.code == Code::Cycle);
        let broken = |diagnostic: Diagnostic| diagnostic.with_severity(Severity::Error);

        // Only resolving an annotation shows which of its values are read, and as what.
        let is_new = |loss: &Diagnostic| match loss.code {
            Code::Attributes => !blamed.contains(&loss.id),
            Code::Cycle => !has_cycle,
            _ => false,
        };
        let losses =
            self.report().diagnostics.into_iter().filter(|it| it.severity == Severity::Warning);
        all.extend(losses.filter(is_new).map(broken));
        all.extend(self.exchange().diagnostics().iter().cloned().map(|fault| {
            match (fault.code, fault.severity) {
                (Code::Syntax, Severity::Warning) => broken(fault),
                _ => fault,
            }
        }));
        all.order_by_key(|it| (it.provenance().map(|own| own.file.clone()), it.line, it.id));
        all
    }
}
