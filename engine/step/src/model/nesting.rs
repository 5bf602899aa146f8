//! Keeps a walk through things that contain each other finite.

use callout_core::diagnostic::Code;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;

use crate::part21::{Instance, Result};

/// The containers that a walk is inside, and the work that it may still do.
pub(super) struct Nesting {
    open: Vec<InstanceId>,
    depth: usize,
    budget: usize,
}

impl Nesting {
    /// The cost of visiting an instance, in points. Without one, instances that are shared at every
    /// level could multiply the work without limit.
    pub const VISIT: usize = 8;

    pub fn new(limits: &Limits) -> Self {
        Self { open: Vec::new(), depth: limits.mapping_depth, budget: limits.items }
    }

    /// Goes into a container. If that succeeds, [`Self::leave`] must follow.
    pub fn enter(&mut self, container: Instance) -> Result<()> {
        self.admits(container)?;
        self.spend(container, Self::VISIT)?;
        self.open.push(container.id());
        Ok(())
    }

    /// Fails if the walk is inside the container already, or is too deep for another.
    pub fn admits(&self, container: Instance) -> Result<()> {
        if self.open.contains(&container.id()) {
            let message = format!("the {} contains itself", container.type_name());
            return Err(container.warning(Code::Cycle, message));
        }
        if self.open.len() >= self.depth {
            let message = format!("it is nested past the mapping-depth limit of {}", self.depth);
            return Err(container.warning(Code::Limit, message));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Charges some points to the budget, and fails once that is spent.
    pub fn spend(&mut self, on: Instance, points: usize) -> Result<()> {
        self.budget = self.budget.saturating_sub(points);
        if self.is_spent() {
            let message = "the geometry expands past the items limit; the rest is left out";
            return Err(on.warning(Code::Limit, message));
        }
        Ok(())
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }
}
