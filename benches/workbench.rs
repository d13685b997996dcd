//! Times the workbench on a pseudo-terminal, from a key to the screen that answers it.

#[path = "../tests/front/terminal.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod terminal;

use std::path::Path;
use std::time::Instant;

use terminal::Terminal;

const PROGRAM: &str = env!("CARGO_BIN_EXE_holonomy");
const RUNS: usize = 21;

/// Prints the median of what `run` returns, in milliseconds.
fn report(what: &str, run: impl FnMut(usize) -> f64) {
    let mut times: Vec<f64> = (0..RUNS).map(run).collect();
    times.sort_by(f64::total_cmp);
    println!("| {what} | {:.1} |", times[RUNS / 2] * 1e3);
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn open(home: &Path, script: &str) -> Terminal {
    std::fs::write(home.join("bench.holo"), script).expect("the folder is writable");
    Terminal::start(home, &["bench.holo"], &[])
}

fn main() {
    let home = || tempfile::tempdir().expect("a temporary folder");
    println!("| In the workbench | ms |\n|---|--:|");
    report("Start to the first screen", |_| {
        let (home, mut terminal) = (home(), None);
        timed(|| terminal = Some(Terminal::start(home.path(), &["berger"], &[])))
    });

    let steps: String = (1..999)
        .map(|k| format!("a{k} = a{} + x/{k}\n", k - 1))
        .collect();
    let folder = home();
    let mut terminal = open(
        folder.path(),
        &format!("param a0, x\n{steps}0*a998 + 7000\n"),
    );
    terminal.press("4G").see_result("7000");
    report("Edit the last of 1,000 steps", |run| {
        terminal
            .press(&format!("e\x7f\x7f{:02}", run + 1))
            .see(&format!("+ 70{:02}", run + 1));
        let time = timed(|| {
            _ = terminal
                .press("\r")
                .see_result(&format!("70{:02}", run + 1))
        });
        std::thread::sleep(std::time::Duration::from_millis(50));
        time
    });

    let folder = home();
    let mut terminal = open(
        folder.path(),
        "param a, b, c, f\nexpand((1 + a + b + c + f)^37)\n",
    );
    terminal.press("4G5").see("a³⁷");
    report("Scroll a result of 101,270 terms", |_| {
        let before = terminal.screen().contents();
        timed(|| {
            _ = terminal
                .press("j")
                .until(|screen| screen.contents() != before)
        })
    });
}
