//! Plots, as SVG text. An arm's place in the experiment gives it one colour and shape in all.

mod curves;
mod effects;
mod sets;
mod spread;
mod sweep;
mod tour;

pub use tour::{path_svg, tour_svg};

use crate::config::presentation::{FigureKind, FigureSpec, Measure};
use crate::manifest::Origin;
use crate::results::CellRuns;
use crate::{Error, Results};
use curves::Clock;
use tsp_render::chart::{Axis, Chart, Scale};

/// The plots of one instance in `report.html`.
pub(crate) fn of_instance(results: &Results, instance: usize) -> Result<Vec<String>, Error> {
    let cells = finished(results, instance);
    let counted: Vec<_> = cells.iter().filter(|cell| !cell.arm.is_outside).copied().collect();
    let mut charts = vec![
        curves::convergence("Convergence by evaluations", &counted, Clock::Evaluations),
        curves::convergence("Convergence by time", &cells, Clock::Seconds),
        spread::boxes(&cells),
    ];
    charts.extend(sweep::charts(&cells).into_iter().map(Some));
    charts.extend([curves::time_to_target(&cells), tour::best_of("Best tour", &cells)]);
    charts.into_iter().flatten().filter(Chart::has_extent).map(svg).collect()
}

/// The plots of one set in `report.html`.
pub(crate) fn of_set(
    results: &Results,
    members: std::ops::Range<usize>,
) -> Result<Vec<String>, Error> {
    sets::charts(results, members).into_iter().filter(Chart::has_extent).map(svg).collect()
}

/// A picture of each claim's effects.
pub(crate) fn of_claims(results: &Results) -> Result<Vec<String>, Error> {
    let claims = results.manifest.presentation.claims.iter();
    claims.filter_map(|claim| effects::chart(results, claim)).map(svg).collect()
}

impl Results {
    /// The file name and the SVG of each figure that the config asks for and the runs can give.
    pub fn figures(&self) -> Result<Vec<(String, String)>, Error> {
        let charts = self
            .manifest
            .presentation
            .figures
            .iter()
            .filter_map(|spec| Some((spec, self.figure(spec).filter(Chart::has_extent)?)));
        let draw = |(spec, mut chart): (&FigureSpec, Chart)| {
            // A figure may be copied out of its report, so it carries the warning itself.
            chart.legend.extend(self.manifest.warning.clone().map(|warning| (None, warning)));
            Ok((format!("{}.svg", spec.id), svg(chart)?))
        };
        charts.map(draw).collect()
    }

    fn figure(&self, spec: &FigureSpec) -> Option<Chart> {
        let instances = self.instances(spec.instance.as_slice());
        let cells = finished(self, *instances.first()?);
        match spec.kind {
            FigureKind::BestRun => curves::best_run(&spec.title, &cells),
            FigureKind::Tour => tour::best_of(&spec.title, &cells),
            FigureKind::Convergence => curves::convergence(&spec.title, &cells, Clock::Seconds),
            FigureKind::Measure => Some(spread::measure(
                &spec.title,
                self,
                &instances,
                spec.measure.unwrap_or(Measure::Gap),
            )),
        }
    }
}

fn svg(chart: Chart) -> Result<String, Error> {
    chart.svg().map_err(|error| Error::Render(error.to_string()))
}

fn finished(results: &Results, instance: usize) -> Vec<CellRuns<'_>> {
    results.row(instance).filter(|cell| !cell.records.is_empty()).collect()
}

/// The `most` cells with the lowest means, in their own order, and a remark if any were left out.
fn best_few<'a>(cells: &[CellRuns<'a>], most: usize) -> (Vec<CellRuns<'a>>, Option<String>) {
    let mut ranked: Vec<_> =
        cells.iter().map(|cell| cell.measure(Measure::Mean).unwrap_or(f64::MAX)).zip(0..).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked.truncate(most);
    ranked.sort_by_key(|entry| entry.1);
    let remark = (cells.len() > most)
        .then(|| format!("The {most} arms with the best means, of {}.", cells.len()));
    (ranked.into_iter().map(|(_, index)| cells[index]).collect(), remark)
}

/// An axis for lengths: as gaps if there is a reference above zero.
fn length_axis(cell: &CellRuns) -> Axis {
    let from = match cell.instance.origin() {
        Origin::Optimum => "the optimum",
        Origin::LowerBound => "the lower bound",
        Origin::Reference => "the reference",
        Origin::BestRun => "the best run",
    };
    match cell.gap(0.0) {
        Some(_) => Axis::new(&format!("% above {from}"), Scale::Gap),
        None => Axis::new("length", Scale::Linear),
    }
}

/// A length as it stands on [`length_axis`].
fn on_length_axis(cell: &CellRuns, length: f64) -> f64 {
    cell.gap(length).unwrap_or(length)
}
