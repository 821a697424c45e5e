//! The CPU time of a program's process group, and how long it waited for a core. Only Linux tells.

use process_wrap::std::ChildWrapper;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, waitid};
use tsp_core::{Trial, seconds_waited};

/// A process of a group.
struct Member {
    id: u32,
    /// Its own time, and that of the children that it waited for.
    cpu_seconds: f64,
}

/// Whether a child has ended. This does not reap it, so that its times can still be read.
pub(super) fn has_exited(child: u32) -> bool {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    let is_running = |id| matches!(waitid(WaitId::Pid(id), options), Ok(None));
    !Pid::from_raw(child as i32).is_some_and(is_running)
}

/// Notes a group's times in `trial`. The group is frozen first, so that it writes no late tour.
pub(super) fn freeze_and_record(leader: &dyn ChildWrapper, trial: &mut Trial) {
    _ = leader.signal(Signal::STOP.as_raw());
    let members = members(leader.id());
    trial.cpu_seconds = members.iter().map(|member| member.cpu_seconds).reduce(|a, b| a + b);
    let waits = members.iter().filter_map(|member| seconds_waited(&member.id.to_string()));
    trial.waited_seconds = waits.reduce(f64::max);
}

fn members(leader: u32) -> Vec<Member> {
    let member = |entry: std::fs::DirEntry| {
        // Members are younger than the leader. Only if ids wrap round is one missed.
        let id: u32 = entry.file_name().to_str()?.parse().ok().filter(|&id| id >= leader)?;
        let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        // The group is field 5 and the times are 14 to 17. The second is a name in brackets.
        let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
        if fields.nth(2)?.parse() != Ok(leader) {
            return None;
        }
        let times = fields.skip(8).take(4);
        let ticks = times.map(|ticks| ticks.parse::<f64>().ok()).sum::<Option<f64>>()?;
        Some(Member { id, cpu_seconds: ticks / rustix::param::clock_ticks_per_second() as f64 })
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(member).collect()
}
