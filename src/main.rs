use std::process::ExitCode;

fn main() -> ExitCode {
    skill_vet::run_cli()
}
