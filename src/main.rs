use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let status = holonomy::run_command_line(std::env::args_os());
    // At exit the allocator would hand back its pages one by one, a tenth of a short run.
    #[cfg(unix)]
    if status == ExitCode::SUCCESS && std::io::Write::flush(&mut std::io::stdout()).is_ok() {
        signal_hook::low_level::exit(0);
    }
    status
}
