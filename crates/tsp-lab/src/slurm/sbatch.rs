//! One call of `sbatch`.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Some systems do not refuse to start a missing program, but let it exit with this code.
const COMMAND_NOT_FOUND: i32 = 127;

pub(super) struct Job {
    pub(super) name: &'static str,
    /// Options of `sbatch` that need no quoting.
    pub(super) options: Vec<String>,
    /// Shell commands.
    pub(super) body: String,
}

pub(super) struct JobId {
    number: u64,
    /// Where Slurm has several clusters, an id means something only on its own.
    cluster: Option<String>,
}

impl Job {
    pub(super) fn script(&self) -> String {
        let directives: String =
            self.options.iter().map(|line| format!("#SBATCH {line}\n")).collect();
        format!("#!/bin/sh\n#SBATCH --job-name={}\n{directives}{}", self.name, self.body)
    }

    /// Queues the job, to run in `folder` once `after` has ended. `None` if Slurm took it without
    /// saying its id.
    pub(super) fn submit(
        &self,
        folder: &Path,
        after: Option<&JobId>,
    ) -> Result<Option<JobId>, String> {
        let mut command = Command::new("sbatch");
        // SBATCH_* variables beat a script's directives, and only arguments beat them.
        command.args(["--parsable", &log_option(folder)]).args(&self.options);
        command.env_remove("SBATCH_ARRAY_INX");
        if let Some(JobId { number, cluster }) = after {
            // `afterany`, so that the report says what is missing if a shard ran out of time.
            command.arg(format!("--dependency=afterany:{number}"));
            if let Some(name) = cluster {
                command.arg(format!("--clusters={name}"));
            }
        }
        command
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let output = command.spawn().and_then(|mut child| {
            // If sbatch refuses before it has read the script, its own message says why.
            if let Some(mut input) = child.stdin.take() {
                _ = input.write_all(self.script().as_bytes());
            }
            let output = child.wait_with_output()?;
            if output.status.code() == Some(COMMAND_NOT_FOUND) && output.stderr.is_empty() {
                return Err(std::io::ErrorKind::NotFound.into());
            }
            Ok(output)
        });
        let output = output.map_err(|cause| {
            format!("cannot start sbatch (submit from a machine that has Slurm, or use `run` with ⟨shard⟩): {cause}")
        })?;
        if !output.status.success() {
            return Err(format!(
                "sbatch refused the job: check ⟨partition⟩, ⟨time⟩, ⟨mem⟩ and ⟨cpus⟩ against its message:\n{}",
                String::from_utf8_lossy(&output.stderr).trim()
            ));
        }
        // A site's wrapper may print a banner, with numbers of its own, before Slurm's line.
        Ok(String::from_utf8_lossy(&output.stdout).lines().rev().find_map(JobId::parse))
    }
}

impl JobId {
    /// A whole line of `123` or `123;cluster`, or the long form that some wrappers keep.
    fn parse(line: &str) -> Option<Self> {
        let line =
            line.trim().trim_start_matches("Submitted batch job ").replace(" on cluster ", ";");
        let (number, cluster) = match line.split_once(';') {
            Some((_, name)) if name.is_empty() || name.contains(' ') => return None,
            Some((number, name)) => (number, Some(name.to_owned())),
            None => (&*line, None),
        };
        Some(Self { number: number.parse().ok()?, cluster })
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.number)?;
        self.cluster.as_ref().map_or(Ok(()), |name| write!(f, " on cluster {name}"))
    }
}

/// Slurm reads `%` in a log's path as a pattern, and has no way to write a backslash there.
fn log_option(folder: &Path) -> String {
    match folder.display().to_string() {
        path if path.contains('\\') => "--output=/dev/null".to_owned(),
        path => format!("--output={}/slurm-%j.log", path.replace('%', "%%")),
    }
}
