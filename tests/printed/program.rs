//! Runs scripts in a fresh process.

use std::io::Write;
use std::process::{Command, Stdio};

/// So wide that no formula wraps.
const WIDTH: &str = "1000000";
/// In seconds: ample for any script here, so that only a runaway computation meets it.
const TIMEOUT: &str = "20";

/// What `holonomy run` prints, or its complaint.
pub fn run(script: &str, format: &str, threads: usize) -> Result<String, String> {
    let mut child = Command::new(env!("CARGO_BIN_EXE_holonomy"))
        .args(["run", "-", "--format", format, "--width", WIDTH])
        .args(["--threads", &threads.to_string(), "--timeout", TIMEOUT])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("the program starts");
    let mut input = child.stdin.take().expect("a pipe");
    input.write_all(script.as_bytes()).expect("it reads");
    drop(input);
    let output = child.wait_with_output().expect("the program ends");
    if output.status.success() {
        Ok(String::from_utf8(output.stdout).expect("UTF-8"))
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}
