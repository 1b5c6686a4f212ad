//! How well a set of answers agrees with the author's labels.

use serde::Serialize;

use crate::settings::TriggerThresholds;

/// The least F1 of each grade above F.
const GRADES: [(f64, char); 4] = [(0.85, 'A'), (0.70, 'B'), (0.55, 'C'), (0.40, 'D')];

/// A ratio with no denominator is nothing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Metrics {
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub specificity: Option<f64>,
    pub accuracy: Option<f64>,
    pub f1: Option<f64>,
    pub grade: Option<char>,
}

impl Metrics {
    /// From pairs of whether the skill should fire and whether it does.
    pub fn of(answers: impl IntoIterator<Item = (bool, bool)>) -> Self {
        let mut counts = [[0_u32; 2]; 2];
        for (expected, fires) in answers {
            counts[usize::from(expected)][usize::from(fires)] += 1;
        }
        let [[quiet, false_fires], [misses, hits]] = counts;
        let share = |part: u32, rest: u32| {
            (part + rest > 0).then(|| f64::from(part) / f64::from(part + rest))
        };
        let f1 = share(2 * hits, false_fires + misses);
        let grade = |f1| {
            GRADES
                .iter()
                .find(|(least, _)| f1 >= *least)
                .map_or('F', |best| best.1)
        };
        Self {
            precision: share(hits, false_fires),
            recall: share(hits, misses),
            specificity: share(quiet, false_fires),
            accuracy: share(hits + quiet, false_fires + misses),
            f1,
            grade: f1.map(grade),
        }
    }

    /// How these fall short of the thresholds, to follow "has" in a message.
    pub fn shortfall(&self, thresholds: &TriggerThresholds) -> Option<String> {
        let grades = self.grade.zip(thresholds.min_grade);
        if let Some((grade, least)) = grades.filter(|(grade, least)| grade > least) {
            return Some(format!("grade {grade}, below the required {least}"));
        }
        let (accuracy, least) = self.accuracy.zip(thresholds.min_accuracy)?;
        // Rounded down, so that a near miss does not print as the threshold itself.
        let shown = (accuracy * 100.0 + 1e-9).floor() / 100.0;
        (accuracy < least).then(|| format!("accuracy {shown:.2}, below the required {least}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn metrics(hits: usize, misses: usize, false_fires: usize, quiet: usize) -> Metrics {
        let kinds = [(true, true), (true, false), (false, true), (false, false)];
        let counted = kinds.into_iter().zip([hits, misses, false_fires, quiet]);
        Metrics::of(counted.flat_map(|(kind, count)| vec![kind; count]))
    }

    #[test]
    fn computes_each_ratio() {
        let Metrics {
            precision,
            recall,
            specificity,
            accuracy,
            f1,
            ..
        } = metrics(3, 1, 2, 4);
        let expected = [0.6, 0.75, 4.0 / 6.0, 0.7, 6.0 / 9.0];
        assert_eq!(
            [precision, recall, specificity, accuracy, f1],
            expected.map(Some)
        );
    }

    #[test]
    fn a_grade_starts_at_its_boundary() {
        let grades = [(17, 6), (17, 7), (7, 6), (11, 18), (1, 3), (1, 4)]
            .map(|(hits, misses)| metrics(hits, misses, 0, 0).grade.unwrap());
        assert_eq!(grades, ['A', 'B', 'B', 'C', 'D', 'F']);
    }

    #[test]
    fn no_denominator_gives_no_ratio() {
        let quiet = metrics(0, 0, 0, 2);
        assert_eq!(
            (quiet.precision, quiet.recall, quiet.grade),
            (None, None, None)
        );
        assert_eq!(metrics(0, 2, 0, 0).grade, Some('F'));
    }
}
