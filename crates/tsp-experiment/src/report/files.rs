//! The files of a report.

use crate::store::{REPORT, RUNS};
use crate::{Error, Folder, Results};

impl Folder {
    /// Writes `runs.csv`, `report.html` and the figures.
    pub fn write_report(&self, results: &Results) -> Result<(), Error> {
        self.write(RUNS, &super::runs_csv(results))?;
        let figures = results.figures()?;
        for (name, svg) in &figures {
            self.write(name, svg.as_bytes())?;
        }
        self.write(REPORT, super::html(results, figures)?.as_bytes())
    }
}
