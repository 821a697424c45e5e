//! Tests on ranks.

use statrs::distribution::{ChiSquared, ContinuousCDF, Normal};

/// Mann-Whitney's p is exact if there are no ties and one sample is at most this large, as in SciPy.
const EXACT_SIZE: usize = 8;

/// The outcome of a test on ranks.
pub struct RankTest {
    /// Vargha and Delaney's A12: the chance that a value of the first sample is the lower of a
    /// random pair, with ties counted as half.
    pub a12: f64,
    /// Two-sided.
    pub p: f64,
}

/// The outcome of Friedman's test.
pub struct Friedman {
    /// For each arm; 1 is the lowest.
    pub mean_ranks: Vec<f64>,
    /// The statistic and its p, unless every block is one tie.
    pub test: Option<(f64, f64)>,
}

/// Ranks from 1, with ties sharing their mean, and the sum of t³ - t over ties of size t.
fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut ties, mut below) = (vec![0.0; values.len()], 0.0, 0.0);
    for tie in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = tie.len() as f64;
        tie.iter().for_each(|&index| ranks[index] = below + (size + 1.0) / 2.0);
        ties += size.powi(3) - size;
        below += size;
    }
    (ranks, ties)
}

/// The pairs in which the first sample has the lower value.
struct Wins {
    count: f64,
    pairs: f64,
    /// The variance of `count` if the samples come from one distribution.
    variance: f64,
    has_ties: bool,
}

impl Wins {
    fn of(a: &[f64], b: &[f64]) -> Option<Self> {
        let (m, n) = (a.len() as f64, b.len() as f64);
        let (ranks, ties) = ranks(&[a, b].concat());
        let count = ranks[a.len()..].iter().sum::<f64>() - n * (n + 1.0) / 2.0;
        let variance = m * n / 12.0 * (m + n + 1.0 - ties / ((m + n) * (m + n - 1.0)));
        (m * n > 0.0).then_some(Self { count, pairs: m * n, variance, has_ties: ties > 0.0 })
    }

    fn excess(&self) -> f64 {
        self.count - self.pairs / 2.0
    }
}

fn normal_p(excess: f64, variance: f64) -> f64 {
    if variance > 1e-12 {
        (2.0 * Normal::standard().sf(excess / variance.sqrt())).min(1.0)
    } else {
        1.0
    }
}

/// Mann and Whitney's test. `None` if a sample is empty.
pub fn mann_whitney(a: &[f64], b: &[f64]) -> Option<RankTest> {
    let wins = Wins::of(a, b)?;
    let (small, large) = (a.len().min(b.len()), a.len().max(b.len()));
    let p = if small <= EXACT_SIZE && !wins.has_ties {
        exact_p(small, large, wins.count.min(wins.pairs - wins.count) as usize)
    } else {
        normal_p(wins.excess().abs() - 0.5, wins.variance)
    };
    Some(RankTest { a12: wins.count / wins.pairs, p })
}

/// The ways to get each count of wins are the coefficients of a Gaussian binomial.
fn exact_p(small: usize, large: usize, wins: usize) -> f64 {
    let (mut ways, mut all) = (vec![0.0; wins + 1], 1.0);
    ways[0] = 1.0;
    for i in 1..=small {
        (large + i..=wins).rev().for_each(|count| ways[count] -= ways[count - large - i]);
        (i..=wins).for_each(|count| ways[count] += ways[count - i]);
        all *= (large + i) as f64 / i as f64;
    }
    (2.0 * ways.iter().sum::<f64>() / all).min(1.0)
}

/// Van Elteren's test: Mann-Whitney within each stratum, pooled. A12 is the strata's mean.
pub fn stratified(strata: &[(Vec<f64>, Vec<f64>)]) -> Option<RankTest> {
    if let [(a, b)] = strata {
        return mann_whitney(a, b);
    }
    let (mut excess, mut variance, mut a12) = (0.0, 0.0, 0.0);
    for (a, b) in strata {
        let (wins, weight) = (Wins::of(a, b)?, 1.0 / (a.len() + b.len() + 1) as f64);
        excess += weight * wins.excess();
        variance += weight * weight * wins.variance;
        a12 += wins.count / wins.pairs / strata.len() as f64;
    }
    // One run an arm says nothing of the spread between runs.
    let has_repeats = strata.iter().any(|(a, b)| a.len().min(b.len()) > 1);
    (!strata.is_empty()).then(|| RankTest {
        a12,
        p: if has_repeats { normal_p(f64::abs(excess), variance) } else { 1.0 },
    })
}

/// Friedman's test. Each block has one value per arm. `None` below two blocks or two arms.
pub fn friedman(blocks: &[Vec<f64>]) -> Option<Friedman> {
    let arms = Some(blocks.get(1)?.len()).filter(|&arms| arms > 1)?;
    let (n, k) = (blocks.len() as f64, arms as f64);
    let (mut sums, mut ties) = (vec![0.0; arms], 0.0);
    for (ranks, tied) in blocks.iter().map(|block| ranks(block)) {
        sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        ties += tied;
    }
    let spread: f64 = sums.iter().map(|sum| (sum - n * (k + 1.0) / 2.0).powi(2)).sum();
    let statistic = 12.0 * spread / (n * k * (k + 1.0) - ties / (k - 1.0));
    let distribution = ChiSquared::new(k - 1.0).ok()?;
    let test = statistic
        .is_finite()
        .then(|| (statistic, if statistic > 0.0 { distribution.sf(statistic) } else { 1.0 }));
    Some(Friedman { mean_ranks: sums.iter().map(|sum| sum / n).collect(), test })
}
