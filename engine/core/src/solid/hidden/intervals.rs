//! Sets of stretches along one line.

/// From one distance along a line to a greater one.
pub(super) type Range = [f64; 2];

/// Ranges that are sorted and do not overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Intervals(pub Vec<Range>);

impl Intervals {
    /// Adds a range that starts no earlier than the last, and joins the two across a small gap.
    pub fn push(&mut self, [from, to]: Range, gap: f64) {
        match self.0.last_mut() {
            Some(last) if from <= last[1] + gap => last[1] = last[1].max(to),
            _ => self.0.push([from, to]),
        }
    }

    /// Removes a range, and any remnant beside it that is no longer than `crumb`.
    pub fn remove(&mut self, [from, to]: Range, crumb: f64) {
        let first = self.0.partition_point(|range| range[1] <= from);
        let end = self.0.partition_point(|range| range[0] < to);
        if first < end {
            let left = [[self.0[first][0], from], [to, self.0[end - 1][1]]];
            self.0.splice(first..end, left.into_iter().filter(|[from, to]| to - from > crumb));
        }
    }

    /// The total length of the intervals within a range.
    pub fn length_in(&self, [from, to]: Range) -> f64 {
        let first = self.0.partition_point(|range| range[1] <= from);
        let within = self.0[first..].iter().take_while(|range| range[0] < to);
        within.map(|range| range[1].min(to) - range[0].max(from)).sum()
    }

    /// The complement of the intervals, within a range that holds them all.
    pub fn gaps(&self, [from, to]: Range) -> Self {
        let ends = [&[from], self.0.as_flattened(), &[to]].concat();
        Self(ends.as_chunks().0.iter().copied().filter(|[from, to]| from < to).collect())
    }
}

/// Narrows a range of shares to where a linear function, given at 0 and 1, is not negative.
pub(super) fn narrow([from, to]: Range, start: f64, end: f64) -> Option<Range> {
    let range = match (start < 0.0, end < 0.0) {
        (true, true) => return None,
        (false, false) => return Some([from, to]),
        (true, false) => [from.max(start / (start - end)), to],
        (false, true) => [from, to.min(start / (start - end))],
    };
    Some(range).filter(|[from, to]| from < to)
}
