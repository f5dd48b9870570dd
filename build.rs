//! Rebuilds when a bundled file is added or changed, and tells the tests whether public data is at hand.

fn main() {
    println!("cargo::rerun-if-changed=models");
    println!("cargo::rerun-if-changed=scripts");
    println!("cargo::rerun-if-env-changed=CUTFORCE_PUBLIC_DATA");
    println!("cargo::rustc-check-cfg=cfg(public_data)");
    if std::env::var_os("CUTFORCE_PUBLIC_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=public_data");
    }
}
