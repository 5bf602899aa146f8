//! Finds the axes that tell characters apart, by linear discriminant analysis.

use callout_core::reading::features::FEATURES;
use callout_core::reading::templates::AXES;

use crate::Examples;
use crate::thinning::{centres, mean, nearest, square_distance};

/// A character has about this many forms, such as an open and a closed 4.
const FORMS: usize = 4;
/// The share of the mean variance that is added in every direction. Without it, a direction in which
/// these fonts happen to agree would count for too much against another font.
const SHRINKAGE: f64 = 2.0;
/// The root mean square distance of an example from the middle of its form.
const SPREAD: f64 = 0.6;

type Matrix = Vec<Vec<f64>>;

pub fn project(point: &[f64], mean: &[f64], axes: &[Vec<f64>]) -> Vec<f64> {
    let along = |axis: &Vec<f64>| (0..point.len()).map(|i| (point[i] - mean[i]) * axis[i]).sum();
    axes.iter().map(along).collect()
}

/// The mean of the features, and the axes.
pub fn discriminating(examples: &Examples) -> (Vec<f64>, Matrix) {
    let (mut forms, mut deviations) = (Vec::new(), Vec::new());
    for own in examples.values() {
        let middles = centres(own, FORMS);
        for example in own {
            let middle = &middles[nearest(example, &middles).0];
            deviations.push(example.iter().zip(middle).map(|(a, b)| a - b).collect());
        }
        forms.extend(middles);
    }
    let (middle, origin) = (mean(forms.iter()), vec![0.0; FEATURES]);
    let within = eigen(covariance(&deviations));
    let floor = SHRINKAGE * within.iter().map(|it| it.0).sum::<f64>() / FEATURES as f64;
    let whitening: Matrix =
        within.iter().map(|(variance, axis)| scaled(axis, (variance + floor).powf(-0.5))).collect();

    let whitened = Vec::from_iter(forms.iter().map(|form| project(form, &middle, &whitening)));
    let between = eigen(covariance(&whitened));
    let combined = |weights: &[f64]| -> Vec<f64> {
        (0..FEATURES)
            .map(|i| weights.iter().zip(&whitening).map(|(w, it)| w * it[i]).sum())
            .collect()
    };
    let axes = Vec::from_iter(between[..AXES].iter().map(|(_, weights)| combined(weights)));
    let squares =
        deviations.iter().map(|it| square_distance(&project(it, &origin, &axes), &origin));
    let scale = SPREAD / (squares.sum::<f64>() / deviations.len() as f64).sqrt();
    (middle, axes.iter().map(|axis| scaled(axis, scale)).collect())
}

fn scaled(vector: &[f64], factor: f64) -> Vec<f64> {
    vector.iter().map(|it| it * factor).collect()
}

/// Of points whose mean is zero.
fn covariance(points: &[Vec<f64>]) -> Matrix {
    let mut sums = vec![vec![0.0; FEATURES]; FEATURES];
    for point in points {
        for (row, factor) in sums.iter_mut().zip(point) {
            row.iter_mut().zip(point).for_each(|(sum, own)| *sum += factor * own);
        }
    }
    sums.iter().map(|row| scaled(row, 1.0 / points.len() as f64)).collect()
}

/// The eigenvalues and eigenvectors of a symmetric matrix, the greatest first, by Jacobi's method.
fn eigen(mut matrix: Matrix) -> Vec<(f64, Vec<f64>)> {
    let size = matrix.len();
    let mut vectors: Matrix =
        (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect();
    for _ in 0..10 {
        for (p, q) in (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q))) {
            let (sin, cos) =
                (0.5 * (2.0 * matrix[p][q]).atan2(matrix[p][p] - matrix[q][q])).sin_cos();
            let turned = |a: f64, b: f64| (cos * a + sin * b, cos * b - sin * a);
            for row in &mut matrix {
                (row[p], row[q]) = turned(row[p], row[q]);
            }
            for rows in [&mut matrix, &mut vectors] {
                let (first, second) = rows.split_at_mut(q);
                first[p]
                    .iter_mut()
                    .zip(&mut second[0])
                    .for_each(|(a, b)| (*a, *b) = turned(*a, *b));
            }
        }
    }
    let mut pairs = Vec::from_iter((0..size).map(|i| matrix[i][i]).zip(vectors));
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}
