//! Rebuilds when a bundled file is added or changed.

fn main() {
    println!("cargo::rerun-if-changed=models");
    println!("cargo::rerun-if-changed=scripts");
}
