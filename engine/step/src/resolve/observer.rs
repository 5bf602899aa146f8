//! What the traversal tells the walk that it serves. Each kind of walk listens for its own events.

use callout_core::diagnostic::Diagnostic;
use callout_core::geometry::Path;
use callout_core::id::InstanceId;
use callout_core::scene::{Item, Mark};

use super::{Facing, GraphicsState};

/// An item, with what its walk's observer has noted about it.
#[derive(Debug)]
pub struct DisplayItem {
    pub item: Item,
    /// Boxed, since most items have no note and there may be millions.
    note: Option<Box<Note>>,
}

#[derive(Debug)]
pub(super) enum Note {
    Facing(Facing),
    Shares(Vec<InstanceId>),
}

impl DisplayItem {
    pub(super) fn new(item: Item, note: Option<Note>) -> Self {
        Self { item, note: note.map(Box::new) }
    }

    /// In an account, the other occurrences that the item is a piece of, or that are pieces of it.
    pub fn shares(&self) -> &[InstanceId] {
        match self.note.as_deref() {
            Some(Note::Shares(shares)) => shares,
            _ => &[],
        }
    }

    /// In a survey, the side from which the item is read, if the file says.
    pub fn facing(&self) -> Option<Facing> {
        match self.note.as_deref() {
            Some(Note::Facing(facing)) => Some(*facing),
            _ => None,
        }
    }
}

#[allow(unused_variables, reason = "the defaults ignore each event")]
pub(super) trait Observer {
    /// An observer for a stretch of the walk on another thread, or `None` to stay on one thread.
    fn fork(&self) -> Option<Box<dyn Observer + Send>>;

    /// Whether to go into an instance that has this state.
    fn enters(&self, state: &GraphicsState<'_>) -> bool {
        state.hidden.is_none()
    }

    /// An item is complete. `shares` are occurrences that were drawn as pieces of it.
    fn item(
        &mut self,
        item: Item,
        state: &GraphicsState<'_>,
        facing: Option<Facing>,
        shares: &[InstanceId],
    ) -> DisplayItem {
        DisplayItem::new(item, None)
    }

    /// Whatever is drawn in `state` also shows another occurrence, which holds or restyles it.
    fn shared_with(&mut self, occurrence: InstanceId, state: &mut GraphicsState<'_>) {}

    /// An occurrence has a string.
    fn string(&mut self, occurrence: InstanceId, string: Option<&str>) {}

    /// An occurrence's text has been set, as these marks.
    fn lettering(&mut self, occurrence: InstanceId, marks: &[Mark]) {}

    /// An occurrence has a curve, in a unit of so many millimetres.
    fn curve(&mut self, occurrence: InstanceId, path: &Path, millimetres: f64) {}

    /// The file shows nothing of an occurrence here.
    fn hidden(&mut self, occurrence: InstanceId, reason: &'static str) {}

    /// Some or all of an occurrence could not be drawn.
    fn loss(&mut self, occurrence: InstanceId, loss: &Diagnostic) {}

    /// One placement of an occurrence has been walked to its end.
    fn leave(&mut self, occurrence: InstanceId) {}

    /// The walk has come by some of the part, whether or not it is to be drawn.
    fn part(&mut self) {}

    /// Something has been turned towards the camera, so another camera would give other items.
    fn faced_camera(&self) {}
}
