//! Walks a long list of annotations on several threads, with the result of walking it on one.
//!
//! Each stretch of the list is walked by a resolver of its own, which knows nothing of the others.
//! Its items are kept only if that cannot have mattered: it met no new fault, no part, and nothing
//! that is drawn already. Otherwise the stretch is walked again in its turn.

use std::slice::Chunks;
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::font::FontFile;
use callout_core::parallel::*;

use super::drawn::Drawn;
use super::observer::Observer;
use super::{DisplayItem, GraphicsState, PartCache, Resolver};
use crate::model::structure::is_presentation;
use crate::part21::Instance;

/// Each resolver makes its own glyphs and styles, which a shorter stretch would not repay.
const STRETCH: usize = 2048;
/// The first items are walked alone, since they meet the remarks on fonts that all would repeat.
const FIRST: usize = 64;

/// What a stretch came to.
struct Fork {
    entries: Vec<DisplayItem>,
    drawn: Drawn,
    diagnostics: Diagnostics,
    fonts: Vec<Arc<FontFile>>,
    steps: usize,
}

impl<'a> Resolver<'a> {
    /// Draws items in their order.
    pub(super) fn items(&mut self, items: &[Instance<'a>], state: &GraphicsState<'a>) {
        let (first, rest) = items.split_at(items.len().min(FIRST));
        first.iter().for_each(|&item| self.item(item, state));
        // A few stretches at a time, so that their items are never all held twice.
        let threads = current_num_threads();
        for round in rest.chunks(4 * threads * STRETCH) {
            // Each thread gets the same number of stretches, all of one length.
            let length =
                round.len().div_ceil(round.len().div_ceil(STRETCH).next_multiple_of(threads));
            let is_worth_it = rest.len() > STRETCH && threads > 1;
            let forks = is_worth_it.then(|| self.forks(round.chunks(length), state));
            let mut forks = forks.into_iter().flatten();
            for stretch in round.chunks(length) {
                if forks.next().flatten().and_then(|fork| self.merge(fork, state)).is_none() {
                    stretch.iter().for_each(|&item| self.item(item, state));
                }
            }
        }
    }

    fn forks(
        &mut self,
        stretches: Chunks<'_, Instance<'a>>,
        state: &GraphicsState<'a>,
    ) -> Vec<Option<Fork>> {
        let observers: Option<Vec<_>> = stretches.clone().map(|_| self.observer.fork()).collect();
        let Some(observers) = observers.filter(|_| !state.captured && self.overrides.is_empty())
        else {
            return Vec::new();
        };
        let stretches = stretches.map(|it| (it, self.trail.drawn.fork(&state.to_scene)));
        let stretches: Vec<_> = stretches.zip(observers).collect();
        let Self { model, resources, options, is_sheet, .. } = *self;
        let (ancestors, budget) = (&self.trail.ancestors, self.trail.budget);
        // Together they take no more steps than are left, however the file multiplies its items.
        let budget = budget / stretches.len();
        let walk = |((items, drawn), mut observer): (
            (&[Instance<'a>], Drawn),
            Box<dyn Observer + Send>,
        )| {
            // A presentation item opens an item of its own, so none adds marks to the stretch before.
            items.iter().all(|&item| is_presentation(item)).then_some(())?;
            // The shared cache fills itself on the thread pool, which could then wait for itself.
            let parts = PartCache::default();
            let mut fork = Resolver::new(model, resources, &parts, options, &mut *observer);
            (fork.is_sheet, fork.trail.budget) = (is_sheet, budget);
            (fork.trail.ancestors, fork.trail.drawn) = (ancestors.clone(), drawn);
            let state = state.unshared();
            items.iter().for_each(|&item| fork.item(item, &state));
            let is_plain = fork.part.placed.is_empty() && fork.part.bodies.is_empty();
            (is_plain && fork.trail.budget > 0 && fork.open.marks.is_empty()).then(|| Fork {
                fonts: fork.caches.typesetter.used().to_vec(),
                entries: fork.entries,
                drawn: fork.trail.drawn,
                diagnostics: fork.diagnostics,
                steps: budget - fork.trail.budget,
            })
        };
        stretches.into_par_iter().with_max_len(1).map(walk).collect()
    }

    fn merge(&mut self, fork: Fork, state: &GraphicsState<'a>) -> Option<()> {
        self.flush(state);
        let is_the_same = fork.steps < self.trail.budget
            && self.entries.len() + fork.entries.len() < self.resources.limits.items
            && fork.diagnostics.as_slice().iter().all(|own| self.diagnostics.contains(own))
            && self.trail.drawn.is_disjoint(&fork.drawn);
        is_the_same.then(|| {
            self.trail.budget -= fork.steps;
            // Most of the time goes on the first touch of each page, which threads can share.
            self.entries.par_extend(fork.entries);
            self.trail.drawn.merge(fork.drawn);
            fork.fonts.iter().for_each(|font| self.caches.typesetter.record_use(font));
        })
    }
}
