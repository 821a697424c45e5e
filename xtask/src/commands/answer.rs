//! What `solve` and `eval` print.

use super::input::AnswerFormat;
use serde_json::{Map, Value, json};
use tsp_core::Cost;
use tsp_core::read::InstanceFile;

/// Facts in order, each as text for people and as JSON for programs.
pub struct Answer {
    lines: String,
    fields: Map<String, Value>,
}

impl Answer {
    /// The facts about a tour of this length.
    pub fn new(file: &InstanceFile, length: Cost, optimum: Option<Cost>) -> Self {
        let instance = &file.instance;
        let units = |cost| {
            if instance.decimals() == 0 { json!(cost) } else { json!(instance.to_units(cost)) }
        };
        let kind = if instance.is_symmetric() { "symmetric" } else { "asymmetric" };
        let gap = optimum
            .filter(|&optimum| optimum > 0)
            .map(|optimum| 100.0 * (length - optimum) as f64 / optimum as f64);
        let mut answer = Self { lines: String::new(), fields: Map::new() };
        answer.line(
            "instance",
            &format!("{}, {} cities, {kind}", instance.name(), instance.cities()),
        );
        answer.line("read as", &file.reading);
        answer.line("length", &instance.to_units(length).to_string());
        match (optimum, gap) {
            (Some(optimum), _) if optimum == length => {
                answer.line("gap", "0%: this tour is optimal")
            }
            (Some(optimum), Some(gap)) => answer.line(
                "gap",
                &format!("{gap:.4}% above the optimum, {}", instance.to_units(optimum)),
            ),
            _ => {}
        }
        answer.field("instance", instance.name());
        answer.field("cities", instance.cities());
        answer.field("symmetric", instance.is_symmetric());
        answer.field("read_as", file.reading.as_str());
        answer.field("length", units(length));
        answer.field("optimum", optimum.map(units));
        answer.field("gap", gap);
        answer
    }

    pub fn line(&mut self, name: &str, text: &str) {
        self.lines +=
            &format!("{:<11}{}\n", format!("{name}:"), text.replace(char::is_control, " "));
    }

    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.to_owned(), value.into());
    }

    pub fn print(self, format: AnswerFormat) -> anyhow::Result<()> {
        crate::console::print(&match format {
            AnswerFormat::Text => self.lines,
            AnswerFormat::Json => serde_json::to_string(&self.fields)? + "\n",
        })
    }
}
