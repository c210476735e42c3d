//! The command `idr`.

fn main() -> std::process::ExitCode {
    idr::run_command_line()
}
