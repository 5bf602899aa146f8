//! Thins a character's examples to a few that stand for them all.

pub fn square_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The index of the centre nearest to a point, and the square of its distance.
pub fn nearest(point: &[f64], centres: &[Vec<f64>]) -> (usize, f64) {
    let distances = centres.iter().map(|centre| square_distance(point, centre)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

pub fn mean<'a>(points: impl Iterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let (mut sum, mut count) = (Vec::new(), 0.0);
    for point in points {
        sum.resize(point.len(), 0.0);
        sum.iter_mut().zip(point).for_each(|(sum, own)| *sum += own);
        count += 1.0;
    }
    sum.into_iter().map(|sum| sum / count).collect()
}

/// k-means, begun from the points furthest apart so that a rare form keeps a centre of its own.
pub fn centres(points: &[Vec<f64>], count: usize) -> Vec<Vec<f64>> {
    let mut centres = vec![mean(points.iter())];
    while centres.len() < count {
        let distances = points.iter().map(|point| (point, nearest(point, &centres).1));
        let furthest = distances.max_by(|a, b| a.1.total_cmp(&b.1));
        centres.extend(furthest.map(|it| it.0.clone()));
    }
    for _ in 0..10 {
        let owners = Vec::from_iter(points.iter().map(|point| nearest(point, &centres).0));
        let own = |centre| points.iter().zip(&owners).filter(move |it| *it.1 == centre);
        let moved = (0..centres.len()).map(|centre| mean(own(centre).map(|it| it.0)));
        centres = moved.filter(|centre| !centre.is_empty()).collect();
    }
    centres
}
