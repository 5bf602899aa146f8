//! The ids of a file's instances in order, and the place of each among them.

/// More runs than this take longer to search than a list does.
const MOST_RUNS: usize = 8;

#[derive(Debug)]
pub(super) enum Ids {
    /// Runs of consecutive ids. Most writers count up by one with few gaps, so no list is needed.
    Runs(Vec<Run>),
    Listed {
        ids: Vec<u64>,
        /// The range of ids is cut into spans of 2^`shift`, so that a span has about one id.
        shift: u32,
        span_starts: Vec<u32>,
    },
}

/// Ids that follow one another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    first_id: u64,
    first_place: u32,
    length: u32,
}

impl Ids {
    /// Stores ids, which must be in rising order.
    pub fn new(ids: impl Iterator<Item = u64> + Clone) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (place, id) in (0..).zip(ids.clone()) {
            match runs.last_mut() {
                Some(run) if id - run.first_id == u64::from(run.length) => run.length += 1,
                _ => runs.push(Run { first_id: id, first_place: place, length: 1 }),
            }
            if runs.len() > MOST_RUNS {
                return Self::listed(ids.collect());
            }
        }
        Self::Runs(runs)
    }

    /// Stores ids as a list, which must not be empty.
    fn listed(ids: Vec<u64>) -> Self {
        let (first, range) = (ids[0], ids[ids.len() - 1] - ids[0]);
        let shift = (0..63).find(|shift| range >> shift <= ids.len() as u64).unwrap_or(63);
        let mut span_starts = Vec::with_capacity((range >> shift) as usize + 2);
        for (place, id) in (0..).zip(&ids) {
            span_starts.resize(((id - first) >> shift) as usize + 1, place);
        }
        span_starts.push(ids.len() as u32);
        Self::Listed { ids, shift, span_starts }
    }

    /// The id at a place.
    #[inline]
    pub fn at(&self, place: u32) -> u64 {
        match self {
            Self::Runs(runs) => {
                let run = runs.iter().rfind(|run| run.first_place <= place).unwrap_or(&runs[0]);
                run.first_id + u64::from(place - run.first_place)
            }
            Self::Listed { ids, .. } => ids[place as usize],
        }
    }

    /// The place of an id.
    #[inline]
    pub fn find(&self, id: u64) -> Option<u32> {
        match self {
            Self::Runs(runs) => {
                let run = runs.iter().rfind(|run| run.first_id <= id)?;
                let offset = u32::try_from(id - run.first_id).ok()?;
                (offset < run.length).then(|| run.first_place + offset)
            }
            Self::Listed { ids, shift, span_starts } => {
                let span = usize::try_from(id.checked_sub(ids[0])? >> shift).ok()?;
                let &[start, end] = span_starts.get(span..)?.first_chunk()?;
                Some(start + ids[start as usize..end as usize].binary_search(&id).ok()? as u32)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_id_is_found_and_no_other_however_many_gaps_there_are() {
        for runs in 0..2 * MOST_RUNS as u64 {
            let run = |run: u64| (0..1 + run % 3).map(move |step| run * run * 5 + step);
            let all: Vec<u64> = (0..runs).flat_map(run).chain([1 << 40, u64::MAX]).collect();
            let ids = Ids::new(all.iter().copied());
            assert_eq!(matches!(ids, Ids::Runs(_)), runs as usize + 2 <= MOST_RUNS);
            assert!((0..all.len() as u32).map(|place| ids.at(place)).eq(all.iter().copied()));
            let near = |&id: &u64| [id.wrapping_sub(1), id, id.wrapping_add(1), id ^ 1 << 32];
            for id in all.iter().flat_map(near) {
                assert_eq!(ids.find(id), all.binary_search(&id).ok().map(|place| place as u32));
            }
        }
        assert_eq!(Ids::new([].into_iter()).find(0), None);
    }
}
