//! The command line where the system starts no thread.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

use std::fs;
use std::process::Command;

#[test]
fn each_command_gives_the_same_without_threads() {
    let folder = tempfile::tempdir().unwrap();
    let xml = format!("<r>{}</r>", "<i k='1'>some text of an ordinary length</i>".repeat(13_000));
    for line in [
        "query count(//i) a.xml b.xml",
        "query count(//i) a.xml -j1",
        "fmt a.xml -j4",
        "convert a.xml --records r>i --to csv",
        "edit a.xml --set /r/i[1] new -i",
    ] {
        // A stack that no system can give makes each start of a thread fail.
        let [usual, alone] = [2u64 << 20, 1 << 60].map(|stack_size| {
            for name in ["a.xml", "b.xml"] {
                fs::write(folder.path().join(name), &xml).unwrap();
            }
            let mut command = Command::new(env!("CARGO_BIN_EXE_arborxml"));
            command.args(line.split(' ')).current_dir(&folder);
            let ran = command.env("RUST_MIN_STACK", stack_size.to_string()).output().unwrap();
            assert!(ran.status.success(), "{line}: {}", String::from_utf8_lossy(&ran.stderr));
            (ran.stdout, fs::read(folder.path().join("a.xml")).unwrap())
        });
        assert!(usual == alone, "{line}");
    }
}
