//! Logistic regression by Newton's method, and the area under the ROC curve.

use crate::trigger::scorer::features::{dot, probability};

const ROUNDS: usize = 10;
/// Pulls every weight but the first, the bias, a little toward 0.
const RIDGE: f64 = 0.5;

pub struct Sample<const N: usize> {
    pub features: [f64; N],
    pub label: bool,
    pub weight: f64,
}

pub fn fit<const N: usize>(samples: &[Sample<N>]) -> [f64; N] {
    let mut weights = [0.0; N];
    for _ in 0..ROUNDS {
        let (mut gradient, mut hessian) = ([0.0; N], [[0.0; N]; N]);
        for i in 1..N {
            gradient[i] = RIDGE * weights[i];
            hessian[i][i] = RIDGE;
        }
        for Sample {
            features,
            label,
            weight,
        } in samples
        {
            let p = probability(dot(features, &weights));
            for i in 0..N {
                gradient[i] += weight * (p - f64::from(*label)) * features[i];
                let slope = weight * p * (1.0 - p) * features[i];
                for (cell, feature) in hessian[i].iter_mut().zip(features) {
                    *cell += slope * feature;
                }
            }
        }
        let step = solve(hessian, gradient);
        weights = std::array::from_fn(|i| weights[i] - step[i]);
    }
    weights
}

/// Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
fn solve<const N: usize>(mut matrix: [[f64; N]; N], mut vector: [f64; N]) -> [f64; N] {
    for pivot in 0..N {
        for row in (0..N).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / matrix[pivot][pivot];
            matrix[row] = std::array::from_fn(|i| matrix[row][i] - factor * matrix[pivot][i]);
            vector[row] -= factor * vector[pivot];
        }
    }
    std::array::from_fn(|i| vector[i] / matrix[i][i])
}

/// The chance that a positive outscores a negative; a tie counts half.
pub fn auc(scored: impl Iterator<Item = (f64, bool)>) -> f64 {
    let (positives, mut negatives): (Vec<_>, Vec<_>) = scored.partition(|&(_, label)| label);
    negatives.sort_by(|a, b| a.0.total_cmp(&b.0));
    let doubled_wins = positives.iter().map(|&(score, _)| {
        negatives.partition_point(|other| other.0 < score)
            + negatives.partition_point(|other| other.0 <= score)
    });
    doubled_wins.sum::<usize>() as f64 / (2 * positives.len() * negatives.len()) as f64
}

#[test]
fn recovers_the_odds_of_two_groups() {
    let sample = |x, label, weight| Sample {
        features: [1.0, x],
        label,
        weight,
    };
    let [bias, slope] = fit(&[
        sample(0.0, true, 1e4),
        sample(0.0, false, 3e4),
        sample(1.0, true, 3e4),
        sample(1.0, false, 1e4),
    ]);
    assert!((probability(bias) - 0.25).abs() < 1e-3);
    assert!((probability(bias + slope) - 0.75).abs() < 1e-3);
}

#[test]
fn a_tie_counts_half() {
    let scored = [(0.9, true), (0.5, true), (0.5, false), (0.1, false)];
    assert_eq!(auc(scored.into_iter()), 0.875);
}
