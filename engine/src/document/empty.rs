//! Says why a picture has no ink, or no annotations.

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use callout_core::scene::PartStyle;
use callout_step::resolve::Resolved;

use super::{Document, SceneOptions, View, ViewKind};

impl Document {
    /// Why a file has no annotations to show, if it has none.
    pub(super) fn why_none(&self) -> Option<Diagnostic> {
        let message = match self.model.semantic_count() {
            _ if !self.model.grouping.is_empty() => return None,
            0 => "the file has no annotations".to_owned(),
            count => format!(
                "the file has only semantic PMI ({count} dimensions, tolerances and datums), \
                 with no annotations to draw"
            ),
        };
        Some(Diagnostic::note(Code::Blank, message))
    }

    /// Why a view shows no annotations.
    pub(super) fn why_blank(&self, view: &View) -> Diagnostic {
        self.why_none().unwrap_or_else(|| {
            let cause = match view.kind {
                ViewKind::SavedView => "the saved view lists none",
                _ => "they are hidden, skipped or in other views",
            };
            let message = format!("view {} shows no annotations: {cause}", view.index);
            self.diagnostic_at(view.id, Diagnostic::note(Code::Blank, message))
        })
    }

    /// Why a view has no ink, given the problems `met` in it. It is a warning if content was lost or
    /// the whole file draws nothing, and a note if the file or the options leave this one view empty.
    pub(super) fn why_empty(
        &self,
        view: &View,
        show_hidden: bool,
        met: &Diagnostics,
    ) -> Diagnostic {
        let whole = SceneOptions::new();
        // Wire needs no mesh, but shows nothing of a freeform face that has no edges.
        let draws = |view: &View, options: SceneOptions| {
            let mut styles = [PartStyle::Wire, PartStyle::Shaded].into_iter();
            styles.any(|it| {
                has_ink(&self.walk_view(view, &self.settle(view, &options.part_style(it))))
            })
        };
        let any_draws = |options| self.views().iter().rev().any(|view| draws(view, options));
        let mut problems = self.exchange().diagnostics().iter().chain(met.as_slice());
        let (severity, cause) = if draws(view, whole.show_hidden(show_hidden)) {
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
        self.diagnostic_at(view.id, Diagnostic::new(severity, Code::EmptyPicture, message))
    }
}

pub(super) fn has_ink(resolved: &Resolved) -> bool {
    !resolved.bodies.is_empty() || resolved.items.iter().any(|item| !item.marks().is_empty())
}
