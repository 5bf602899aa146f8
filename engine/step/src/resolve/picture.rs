//! The walk that draws a view.

use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::font::FontFile;
use callout_core::scene::{Body, Item, Role};

use super::observer::Observer;
use super::{GraphicsState, Resolver, Start, WalkOptions, Walker};
use crate::model::roots::Sheet;

/// All that a view draws.
pub struct Resolved {
    /// In paint order, the part's first.
    pub items: Vec<Item>,
    pub bodies: Vec<Body>,
    /// What the part's items were cut from, if hidden lines have been removed.
    pub whole_lines: Option<Vec<Item>>,
    pub diagnostics: Diagnostics,
    pub fonts: Vec<Arc<FontFile>>,
}

/// Draws all that is not hidden, and notes nothing.
pub(super) struct Everything;

impl Observer for Everything {
    fn fork(&self) -> Option<Box<dyn Observer + Send>> {
        Some(Box::new(Self))
    }
}

/// Passes the annotations by.
struct PartAlone;

impl Observer for PartAlone {
    fn fork(&self) -> Option<Box<dyn Observer + Send>> {
        Some(Box::new(Self))
    }

    fn enters(&self, state: &GraphicsState<'_>) -> bool {
        state.hidden.is_none() && state.annotation.is_none()
    }
}

impl Walker<'_> {
    pub fn picture(&self, start: Start<'_>, options: WalkOptions) -> Resolved {
        self.walk(start, options, &mut Everything).into_picture()
    }

    /// The same view with no annotations.
    pub fn picture_of_part(&self, start: Start<'_>, options: WalkOptions) -> Resolved {
        let mut resolved = match start {
            // A sheet's annotations decide whether its windows clip the part.
            Start::Sheet(_) => self.picture(start, options),
            _ => self.walk(start, options, &mut PartAlone).into_picture(),
        };
        resolved.items.retain(|item| item.role() != Role::Annotation);
        resolved
    }

    /// The annotations that the first so many instances of a sheet draw.
    pub fn first_items(&self, sheet: &Sheet, steps: usize) -> Vec<Item> {
        let mut observer = Everything;
        let mut resolver = self.resolver(WalkOptions::default(), &mut observer);
        resolver.trail.stop_after(steps);
        resolver.walk_from(Start::Sheet(sheet), self.roots);
        resolver.into_picture().items
    }
}

impl Resolver<'_> {
    fn into_picture(mut self) -> Resolved {
        let whole_lines = self.finish();
        Resolved {
            items: self.entries.into_iter().map(|entry| entry.item).collect(),
            bodies: self.part.bodies,
            whole_lines,
            diagnostics: self.diagnostics,
            fonts: self.caches.typesetter.used().to_vec(),
        }
    }
}
