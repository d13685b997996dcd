//! Times the whole `holonomy` process beside whichever peers are installed.
//!
//! `cargo bench --bench curvature` prints the tables of `docs/performance.md`. Words after `--`
//! keep only the workloads whose names hold one of them, and `SKIP_MAXIMA=1` saves some minutes.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

/// The seconds after which Maxima is given up on.
const MAXIMA_PATIENCE: &str = "100";

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn benches() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches")
}

fn scripts(folder: &str, wanted: &[String]) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(benches().join(folder)).expect("the folder exists");
    let mut paths: Vec<_> = entries
        .map(|entry| entry.expect("it is readable").path())
        .collect();
    paths.retain(|path| wanted.is_empty() || wanted.iter().any(|word| name(path).contains(word)));
    paths.sort();
    paths
}

fn name(script: &Path) -> String {
    script
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// The median wall time of the whole process for each count of threads. The counts take turns, so
/// that a drift in the machine's speed falls on all alike.
fn measure<const N: usize>(script: &Path, threads: [usize; N]) -> [Cost; N] {
    let run = |threads: usize| {
        let start = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_holonomy"));
        command
            .arg("run")
            .arg(script)
            .args(["--threads", &threads.to_string()])
            .stdout(Stdio::null());
        let usage = command
            .spawn()
            .and_then(|child| child.wait4())
            .expect("holonomy starts");
        assert!(usage.status.success(), "{} fails", script.display());
        Cost {
            seconds: start.elapsed().as_secs_f64(),
            megabytes: usage.rusage.maxrss as f64 / 1e6,
        }
    };
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < 7 || start.elapsed() < Duration::from_secs(1) {
        rounds.push(threads.map(run));
    }
    std::array::from_fn(|index| {
        rounds.sort_by(|a, b| a[index].seconds.total_cmp(&b[index].seconds));
        rounds[rounds.len() / 2][index]
    })
}

/// The declarations of a script up to its metric, then the work that the peers do.
fn shared_work(script: &Path) -> String {
    let text = std::fs::read_to_string(script).expect("the script is readable");
    let mut lines = text.lines().peekable();
    let mut work: Vec<_> =
        std::iter::from_fn(|| lines.next_if(|line| !line.starts_with("metric"))).collect();
    work.extend(lines.next());
    work.extend(lines.take_while(|line| line.starts_with(' ')));
    work.extend(["Ric = ricci(g)", "K = kretschmann(g)"]);
    work.join("\n")
}

/// The last line that a peer prints: its CPU seconds. `None` if it is missing or cannot do the work.
fn peer(program: &str, script: &Path, more: &[&str]) -> Option<String> {
    let output = Command::new("python3")
        .arg(benches().join("peers").join(program))
        .arg(script)
        .args(more)
        .output()
        .ok()?;
    let last = String::from_utf8_lossy(&output.stdout)
        .lines()
        .next_back()?
        .trim()
        .to_string();
    Some(last).filter(|last| {
        output.status.success() && (last.starts_with('>') || last.parse::<f64>().is_ok())
    })
}

fn beside_peers(wanted: &[String]) {
    println!(
        "| Metric | Holonomy, ms | MB | FLINT, ms | Ratio | Maxima, ms | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut ratios = Vec::new();
    for script in scripts("metrics", wanted) {
        let work = folder.path().join("work.holo");
        std::fs::write(&work, shared_work(&script)).expect("the folder is writable");
        let [ours] = measure(&work, [1]);
        let cells = |printed: &Option<String>| match printed
            .as_ref()
            .map(|text| text.parse::<f64>())
        {
            Some(Ok(seconds)) => format!("{:.0} | {:.0}", seconds * 1e3, seconds / ours.seconds),
            Some(Err(_)) => format!("over {MAXIMA_PATIENCE} s | –"),
            None => "– | –".into(),
        };
        let flint = peer("flint_curvature.py", &script, &[]);
        let skips_maxima = std::env::var_os("SKIP_MAXIMA").is_some();
        let maxima = (!skips_maxima)
            .then(|| peer("maxima_curvature.py", &script, &[MAXIMA_PATIENCE]))
            .flatten();
        ratios.extend(
            flint
                .as_ref()
                .and_then(|text| text.parse::<f64>().ok())
                .map(|seconds| seconds / ours.seconds),
        );
        println!(
            "| {} | {:.1} | {:.0} | {} | {} |",
            name(&script),
            ours.seconds * 1e3,
            ours.megabytes,
            cells(&flint),
            cells(&maxima)
        );
    }
    if !ratios.is_empty() {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("\nGeometric mean of the ratios to FLINT: {:.1}", mean.exp());
    }
}

fn as_written(wanted: &[String]) {
    println!(
        "\n| Script | One thread, ms | Two threads, ms | Speed-up | MB |\n|---|--:|--:|--:|--:|"
    );
    for folder in ["metrics", "rough", "reach", "algebra"] {
        for script in scripts(folder, wanted) {
            let [one, two] = measure(&script, [1, 2]);
            let (name, memory) = (name(&script), one.megabytes.max(two.megabytes));
            println!(
                "| {folder}/{name} | {:.1} | {:.1} | {:.2} | {memory:.0} |",
                one.seconds * 1e3,
                two.seconds * 1e3,
                one.seconds / two.seconds
            );
        }
    }
}

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    beside_peers(&wanted);
    as_written(&wanted);
}
