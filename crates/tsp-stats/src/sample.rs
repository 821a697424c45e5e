//! Means, and tests of means.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The size, mean and standard deviation of some values.
#[derive(Clone, Copy)]
pub struct Sample {
    /// How many values.
    pub size: usize,
    /// Their mean.
    pub mean: f64,
    /// `None` for a single value.
    pub sd: Option<f64>,
}

/// The outcome of a t test.
pub struct TTest {
    /// The statistic.
    pub t: f64,
    /// Two-sided.
    pub p: f64,
}

impl Sample {
    /// `None` without values.
    pub fn of(values: &[f64]) -> Option<Self> {
        // Measured from the first value, equal values have exactly no spread.
        let (first, size) = (*values.first()?, values.len());
        let mean = first + values.iter().map(|value| value - first).sum::<f64>() / size as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        Some(Self { size, mean, sd: (size > 1).then(|| (squares / (size - 1) as f64).sqrt()) })
    }

    /// A number that is taken to be exact. [`welch`] against it is the one-sample t test.
    pub fn exactly(mean: f64) -> Self {
        Self { size: 2, mean, sd: Some(0.0) }
    }

    /// Half the width of the mean's 95% interval.
    pub fn margin(self) -> Option<f64> {
        let quantile = StudentsT::new(0.0, 1.0, self.size as f64 - 1.0)
            .ok()?
            .inverse_cdf(1.0 - super::ALPHA / 2.0);
        Some(quantile * self.mean_variance()?.sqrt())
    }

    fn mean_variance(self) -> Option<f64> {
        Some(self.sd?.powi(2) / self.size as f64)
    }
}

/// Welch's test. `None` if neither sample has any spread, or one has a single value.
pub fn welch(a: Sample, b: Sample) -> Option<TTest> {
    let (first, second) = (a.mean_variance()?, b.mean_variance()?);
    let t = Some((a.mean - b.mean) / (first + second).sqrt()).filter(|t| t.is_finite())?;
    let share = first / (first + second);
    let freedom = 1.0
        / (share.powi(2) / (a.size as f64 - 1.0) + (1.0 - share).powi(2) / (b.size as f64 - 1.0));
    Some(TTest { t, p: 2.0 * StudentsT::new(0.0, 1.0, freedom).ok()?.sf(t.abs()) })
}

/// The quantile of sorted values, interpolated linearly.
pub fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let place = share * sorted.len().checked_sub(1)? as f64;
    let (low, high) = (sorted[place as usize], sorted[place.ceil() as usize]);
    Some(low + (high - low) * place.fract())
}
