//! An outside program for the tests, which needs no shell: `scripted SCRIPT ARGUMENT...`.
//!
//! The script is a file of [steps](perform), with `;` between them. In it, `$1` is the first
//! argument, which is the number of cities, `$2` is the second, and so on.

use std::error::Error;
use std::fs::{self, File};
use std::io::{Write, stdout};
use std::path::Path;
use std::process::{self, Command};
use std::time::Duration;
use std::{env, thread};

/// Longer than any test waits.
const LONG: Duration = Duration::from_secs(600);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let Some(script) = arguments.first() else { return be_the_child() };
    let fill = |word: &str| match word.strip_prefix('$') {
        #[cfg(unix)]
        Some("parent") => std::os::unix::process::parent_id().to_string(),
        Some(number) => arguments[number.parse::<usize>().expect("a number")].clone(),
        None => word.to_owned(),
    };
    for step in fs::read_to_string(script)?.split(';') {
        let words: Vec<_> = step.split_whitespace().map(fill).collect();
        perform(&Vec::from_iter(words.iter().map(String::as_str)), arguments[1].parse()?)?;
    }
    Ok(())
}

fn perform(step: &[&str], cities: usize) -> Result<(), Box<dyn Error>> {
    match *step {
        [] => {}
        // The cities in the order in which it got them.
        ["tour"] => println!("tour{}", String::from_iter((1..=cities).map(|n| format!(" {n}")))),
        ["print", ref words @ ..] => println!("{}", words.join(" ")),
        ["complain", ref words @ ..] => eprintln!("{}", words.join(" ")),
        ["flood", word] => flood(word)?,
        ["flood-lines", word] => flood(&format!("{word}\n"))?,
        ["append", file, ref words @ ..] => {
            let mut file = File::options().create(true).append(true).open(file)?;
            file.write_all(format!("{}\n", words.join(" ")).as_bytes())?;
        }
        ["copy", from, to] => _ = fs::copy(from, to)?,
        ["exit", code] => process::exit(code.parse()?),
        ["abort"] => process::abort(),
        ["sleep"] => thread::sleep(LONG),
        // Only the first program to come here takes the step that follows.
        ["once", ref step @ ..] => {
            if File::create_new("once").is_ok() {
                perform(step, cities)?;
            }
        }
        ["need-multiple", number, factor] => {
            if number.parse::<u64>()? % factor.parse::<u64>()? != 0 {
                process::exit(1);
            }
        }
        ["start-child"] => {
            Command::new(beside("scripted")?).spawn()?;
            while !Path::new("child").exists() {
                thread::sleep(Duration::from_millis(1));
            }
        }
        ["tsp-lab", ref words @ ..] => _ = Command::new(beside("tsp-lab")?).args(words).status()?,
        [program, ref words @ ..] => _ = Command::new(program).args(words).status()?,
    }
    Ok(())
}

/// Holds a lock on the file `child` for as long as it lives.
fn be_the_child() -> Result<(), Box<dyn Error>> {
    let draft = process::id().to_string();
    let file = File::create(&draft)?;
    file.lock()?;
    fs::rename(draft, "child")?;
    thread::sleep(LONG);
    Ok(())
}

/// Prints a text over and over.
fn flood(text: &str) -> std::io::Result<()> {
    let many = text.repeat(100);
    loop {
        stdout().write_all(many.as_bytes())?;
    }
}

/// A program that cargo has built beside this one.
fn beside(name: &str) -> std::io::Result<std::path::PathBuf> {
    Ok(env::current_exe()?.with_file_name(format!("{name}{}", env::consts::EXE_SUFFIX)))
}
