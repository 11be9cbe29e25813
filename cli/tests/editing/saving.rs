//! What a file that is replaced keeps, and what an interrupted run leaves.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use crate::scratch::Scratch;

#[test]
#[ignore = "needs setfacl and setfattr"]
fn acls_and_extended_attributes_are_kept_and_none_is_gained() {
    for setup in [
        "setfacl -m u:1234:r,g::- d/a.xml && setfattr -n user.origin -v $(seq -s, 200) d/a.xml",
        "chmod 640 d/a.xml && setfacl -d -m u:1234:rw d",
    ] {
        let scratch = Scratch::with(&[("d/a.xml", "<a/>")]);
        scratch.shell(setup).prints("");
        let access = || scratch.shell("getfacl d/a.xml && getfattr -d d/a.xml").stdout;
        let before = access();
        scratch.run("edit -i d/a.xml --set /a 1").prints("");
        assert_eq!((access(), &*scratch.read("d/a.xml")), (before, "<a>1</a>"));
    }
}

#[test]
#[ignore = "needs setpriv, and root or sudo"]
fn a_file_whose_group_cannot_be_kept_is_refused() {
    let scratch = Scratch::with(&[("d/a.xml", "<a/>")]);
    let is_root = fs::metadata(scratch.path("")).unwrap().uid() == 0;
    let sudo = if is_root { "" } else { "sudo" };
    // Everyone may read it but the group 4321, which its owner is not in.
    let run = scratch.shell(&format!(
        "cp \"$0\" binary && chmod 755 . && chmod 777 d && chmod 604 d/a.xml \
         && {sudo} chown 1234:4321 d/a.xml \
         && {sudo} setpriv --reuid 1234 --regid 1234 --clear-groups ./binary edit -i d/a.xml --set /a 1"
    ));
    run.exits(2, "").says("its group cannot be kept");
    assert_eq!(scratch.tree("d"), ["a.xml=<a/>"]);
}

/// Sends SIGTERM, which unlike SIGINT no shell has a background job ignore, as soon as a temporary
/// file is in `folder`.
fn interrupt(mut child: Child, scratch: &Scratch, folder: &str) {
    let has_temporary = || {
        let mut entries = fs::read_dir(scratch.path(folder)).into_iter().flatten().flatten();
        entries.any(|entry| entry.file_name().to_string_lossy().ends_with(".tmp"))
    };
    while !has_temporary() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be interrupted");
    }
    scratch.shell(&format!("kill -TERM {}", child.id())).prints("");
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(!has_temporary());
}

#[test]
fn an_interrupted_run_leaves_whole_files_and_no_others() {
    let scratch = Scratch::with(&[]);
    (0..3000).for_each(|n| scratch.write(&format!("d/{n}.xml"), "<a/>"));
    interrupt(scratch.command("edit -i d --set /a 1").spawn().unwrap(), &scratch, "d");
    assert!(scratch.tree("d").iter().all(|it| it.ends_with("=<a/>") || it.ends_with("=<a>1</a>")));

    // Nobody writes to the pipe, so the conversion is under way for as long as it takes.
    scratch.shell("mkfifo pipe.xml").prints("");
    let convert = scratch.command("convert pipe.xml --to json --out-dir o").spawn().unwrap();
    interrupt(convert, &scratch, "o");
}
