//! Says why a picture has no ink.

use callout_core::diagnostic::{Code, Diagnostic, Severity};
use callout_core::scene::PartStyle;
use callout_step::resolve::Resolved;

use super::{Document, SceneOptions, View};

impl Document {
    /// A warning if content was lost or the whole file draws nothing. A note if the file or the
    /// options leave this one view empty. Nothing if it is not empty.
    pub(super) fn why_empty(
        &self,
        view: &View,
        options: &SceneOptions,
        resolved: &Resolved,
    ) -> Option<Diagnostic> {
        if has_ink(resolved) {
            return None;
        }
        let whole = SceneOptions::new();
        // Wire needs no mesh, but shows nothing of a freeform face that has no edges.
        let draws = |view: &View, options: SceneOptions| {
            let mut styles = [PartStyle::Wire, PartStyle::Shaded].into_iter();
            styles.any(|it| has_ink(&self.resolve(view, &options.part_style(it), false).resolved))
        };
        let any_draws = |options| self.views().iter().rev().any(|view| draws(view, options));
        let mut problems =
            self.exchange().diagnostics().iter().chain(resolved.diagnostics.as_slice());
        let (severity, cause) = if draws(view, whole.show_hidden(options.show_hidden)) {
            (Severity::Note, "the options leave out all that it shows")
        } else if problems.any(|problem| problem.severity == Severity::Warning) {
            (Severity::Warning, "what it holds could not be drawn, as the other warnings say")
        } else if any_draws(whole) {
            (Severity::Note, "the file shows nothing in it, but does in other views")
        } else if any_draws(whole.show_hidden(true)) {
            (Severity::Warning, "the file marks all that it holds invisible")
        } else {
            (Severity::Warning, "the file holds no shape or annotation that can be drawn")
        };
        let message = format!("nothing is drawn in view {}, which is empty: {cause}", view.index);
        Some(self.diagnostic_at(view.id, Diagnostic::new(severity, Code::EmptyPicture, message)))
    }
}

fn has_ink(resolved: &Resolved) -> bool {
    !resolved.bodies.is_empty()
        || resolved.entries.iter().any(|entry| !entry.item.marks().is_empty())
}
