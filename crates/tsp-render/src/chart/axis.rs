//! Scales, ticks and their labels.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

/// A gap axis is linear below this many per cent, and logarithmic above.
const GAP_KNEE: f64 = 0.1;

/// How values are spread along an axis.
#[derive(Clone, Default, PartialEq)]
pub enum Scale {
    /// Evenly.
    #[default]
    Linear,
    /// By their logarithms.
    Log,
    /// Logarithmic, but with room for zero.
    Gap,
    /// Name `i` stands at `i`.
    Names(Vec<String>),
    /// Evenly, with no axis drawn and the same scale both ways: a map.
    Hidden,
}

/// A title and a scale. Its range follows from the marks.
#[derive(Clone, Default)]
pub struct Axis {
    /// Shown beside it.
    pub title: String,
    /// How values are spread.
    pub scale: Scale,
    /// The ends, after [`Self::warp`].
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Axis {
    /// An axis whose range is yet to be fitted.
    pub fn new(title: &str, scale: Scale) -> Self {
        Self { title: title.to_owned(), scale, low: 0.0, high: 1.0 }
    }

    fn warp(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Log => value.max(1e-9).ln(),
            Scale::Gap => (value / GAP_KNEE).asinh(),
            _ => value,
        }
    }

    fn unwarp(&self, place: f64) -> f64 {
        match self.scale {
            Scale::Log => place.exp(),
            Scale::Gap => place.sinh() * GAP_KNEE,
            _ => place,
        }
    }

    /// Makes room for `values`, with a margin.
    pub(super) fn fit(&mut self, values: impl Iterator<Item = f64>) {
        let places = values.map(|value| self.warp(value));
        let (low, high) = places
            .fold((f64::MAX, f64::MIN), |(low, high), place| (low.min(place), high.max(place)));
        (self.low, self.high) = match &self.scale {
            Scale::Names(names) => (-0.5, names.len().max(1) as f64 - 0.5),
            _ if low > high => (0.0, 1.0),
            _ if low == high => (low - 0.5 - low.abs() * 1e-3, high + 0.5 + low.abs() * 1e-3),
            _ => (low - (high - low) * 0.04, high + (high - low) * 0.04),
        };
    }

    pub(super) fn ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.range();
        let inside = |ticks: &mut dyn Iterator<Item = f64>| {
            ticks.filter(|tick| (start..=end).contains(tick)).collect::<Vec<_>>()
        };
        let decades = |leads: &'static [f64]| {
            let first = if self.scale == Scale::Gap { -1 } else { -9 };
            let powers = (first..18)
                .flat_map(|power| leads.iter().map(move |lead| lead * 10f64.powi(power)));
            inside(&mut (self.scale == Scale::Gap).then_some(0.0).into_iter().chain(powers))
        };
        let rough = (end - start) / 7.0;
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|lead| lead * 10f64.powf(rough.log10().floor()))
            .into_iter()
            .find(|&step| step >= rough);
        let step = step.unwrap_or(rough);
        let even = || {
            inside(&mut (0..9).map(|count| ((start / step).ceil() + f64::from(count)) * step + 0.0))
        };
        match &self.scale {
            Scale::Hidden => vec![],
            Scale::Names(names) => (0..names.len())
                .step_by(names.len().div_ceil(60).max(1))
                .map(|index| index as f64)
                .collect(),
            Scale::Linear => even(),
            Scale::Log | Scale::Gap => [decades(&[1.0]), decades(&[1.0, 2.0, 5.0])]
                .into_iter()
                .find(|ticks| ticks.len() > 3)
                .unwrap_or_else(even),
        }
    }
}

/// A number without the noise of its last digits.
fn plain(value: f64) -> String {
    format!("{value:.7e}").parse::<f64>().unwrap_or(value).to_string()
}

/// A number without noise, with k, M or G if that is shorter.
pub fn short(value: f64) -> String {
    let units = [(1e3f64, "k"), (1e6, "M"), (1e9, "G")]
        .into_iter()
        .filter(|unit| value.abs() >= unit.0.max(1e4));
    let forms =
        [plain(value)].into_iter().chain(units.map(|(size, letter)| plain(value / size) + letter));
    forms.min_by_key(String::len).unwrap_or_default()
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = ((self.warp(*value) - self.low) / (self.high - self.low)).clamp(0.0, 1.0);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.max_num_points() == 0 { vec![] } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.unwarp(self.low)..self.unwarp(self.high)
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        match &self.scale {
            Scale::Names(names) => names.get(*value as usize).cloned().unwrap_or_default(),
            Scale::Linear if value.abs() < 1e6 => plain(*value),
            _ => short(*value),
        }
    }
}
