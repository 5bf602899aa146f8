//! Draws statements with callout's own lettering, as a draughtsman would place them.
//!
//! [`plan`] shares the statements out among views, by the side from which their features are seen.
//! It needs only those features, so that a document can list its views with no solid decoded.
//! [`draw`] then lays one view out around the part. Nothing overlaps because each kind has a margin
//! of its own: distances lie in tiers below the part and to its left, and whatever has a leader
//! stands in a column beside it.

mod arrange;
mod label;
mod occlusion;
mod pointer;
mod views;

pub use arrange::draw;
pub use label::wrapped;
pub use views::{Plan, plan};
