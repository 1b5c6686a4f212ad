use std::process::ExitCode;

// A scan makes many small, short-lived values, which this allocator serves much faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    skill_vet::run_cli()
}
