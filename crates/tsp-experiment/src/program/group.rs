//! A program and everything that it starts: a process group on Unix, and a job on Windows.

use process_wrap::std::{ChildWrapper, CommandWrap};
use std::io;
use std::process::{Command, ExitStatus};

/// Dropping a group ends all of its members, and so does the end of this process, however sudden.
pub(super) struct Group {
    /// The program that we started. Its methods act on the whole group. `inner_mut` gives the
    /// program alone.
    leader: Box<dyn ChildWrapper>,
    /// Once the leader has been waited for, its id may be another process's.
    has_ended: bool,
    #[cfg(unix)]
    watchdog: Option<std::process::Child>,
}

impl Group {
    #[cfg(unix)]
    pub(super) fn start(command: Command) -> io::Result<Self> {
        use process_wrap::std::ProcessGroup;
        let leader = CommandWrap::from(command).wrap(ProcessGroup::leader()).spawn()?;
        Ok(Self { watchdog: watchdog(leader.id()).ok(), leader, has_ended: false })
    }

    #[cfg(windows)]
    pub(super) fn start(command: Command) -> io::Result<Self> {
        use process_wrap::std::{CreationFlags, JobObject, KillOnDrop};
        // Ctrl-C must reach only us: a program that died of it would count as a failed run.
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        let mut command = CommandWrap::from(command);
        command.wrap(CreationFlags(CREATE_NEW_PROCESS_GROUP)).wrap(KillOnDrop).wrap(JobObject);
        Ok(Self { leader: command.spawn()?, has_ended: false })
    }

    /// Whether the program itself has ended. Its children may live on.
    pub(super) fn leader_has_exited(&mut self) -> bool {
        #[cfg(target_os = "linux")]
        return super::usage::has_exited(self.leader.id());
        #[cfg(not(target_os = "linux"))]
        return !matches!(self.leader.inner_mut().try_wait(), Ok(None));
    }

    /// Notes in `trial` what the group has used, where the system tells. Then it ends every member,
    /// and returns the leader's status.
    #[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
    pub(super) fn end(mut self, trial: &mut tsp_core::Trial) -> io::Result<ExitStatus> {
        #[cfg(target_os = "linux")]
        super::usage::freeze_and_record(&*self.leader, trial);
        self.kill()
    }

    fn kill(&mut self) -> io::Result<ExitStatus> {
        self.has_ended = true;
        _ = self.leader.start_kill();
        // The leader itself may have moved to another group.
        if !self.leader_has_exited() {
            _ = self.leader.inner_mut().start_kill();
        }
        #[cfg(unix)]
        if let Some(mut watchdog) = self.watchdog.take() {
            _ = watchdog.wait();
        }
        self.leader.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        if !self.has_ended {
            _ = self.kill();
        }
    }
}

/// A member of the group that ends it if we are killed outright, which closes the pipe that it reads.
/// Windows does that for a job by itself.
#[cfg(unix)]
fn watchdog(group: u32) -> io::Result<std::process::Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "read -r _; kill -s KILL 0"]).process_group(group as i32);
    shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
}
