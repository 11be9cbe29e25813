//! A file is replaced whole or not at all.

#![cfg(unix)]

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use arborxml_dom::{Document, Error, ErrorKind, write_atomically};

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The output of a script that must succeed in `folder`.
#[track_caller]
fn shell(folder: &Path, script: &str) -> String {
    let output = Command::new("sh").args(["-ec", script]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn new() -> Document {
    Document::parse("<a>new</a>").unwrap()
}

#[test]
fn a_failure_halfway_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.xml");
    fs::write(&file, "old").unwrap();
    let outcome = write_atomically(&file, |out| {
        out.write_all(&vec![b'x'; 1 << 20])?;
        Err(Error::custom("the disk is full"))
    });
    assert_eq!(outcome.unwrap_err().message(), "the disk is full");
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    assert_eq!(entries(folder.path()), [file]);
}

#[test]
fn the_temporary_file_is_beside_the_target_and_private_until_it_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.xml");
    fs::write(&file, "old").unwrap();
    let mut modes = Vec::new();
    write_atomically(&file, |_| {
        let others = entries(folder.path()).into_iter().filter(|other| *other != file);
        modes.extend(others.map(|other| fs::metadata(other).unwrap().mode() & 0o777));
        Ok(())
    })
    .unwrap();
    assert_eq!(modes, [0o600]);
}

#[test]
fn a_link_to_a_missing_file_makes_it_like_any_other_and_a_loop_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link, plain, circle] =
        ["file", "link", "plain", "circle"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    new().save(&link).unwrap();
    fs::write(&plain, "").unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "<a>new</a>");
    assert_eq!(fs::metadata(file).unwrap().mode(), fs::metadata(plain).unwrap().mode());

    symlink("circle", &circle).unwrap();
    assert_eq!(new().save(&circle).unwrap_err().kind(), ErrorKind::Io);
    assert!(link.is_symlink() && circle.is_symlink());
}

#[test]
fn a_pipe_is_written_to_and_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    shell(folder.path(), "mkfifo pipe");
    // Open at both ends, so that neither side waits for the other.
    let mut ends = fs::File::options().read(true).write(true).open(&pipe).unwrap();
    new().save(&pipe).unwrap();
    assert!(!pipe.is_file());
    // A byte of our own keeps the read from waiting if nothing was saved.
    ends.write_all(b"!").unwrap();
    let mut received = [0; 64];
    let length = ends.read(&mut received).unwrap();
    assert_eq!(&received[..length], b"<a>new</a>!");
}

#[test]
fn save_follows_links_keeps_permissions_and_leaves_an_unchanged_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("a.xml"), folder.path().join("link.xml"));
    fs::write(&file, "<a>1</a>").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.xml", &link).unwrap();
    let (mut doc, inode) = (Document::open(&link).unwrap(), fs::metadata(&file).unwrap().ino());
    doc.save(&link).unwrap();
    assert_eq!(fs::metadata(&file).unwrap().ino(), inode);

    doc.set_text(doc.root_element().id(), "2").unwrap();
    doc.save(&link).unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "<a>2</a>");
    assert_eq!(fs::metadata(&file).unwrap().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
}

#[test]
#[ignore = "needs Linux, setfacl and setfattr"]
fn save_keeps_attributes_and_takes_no_acl_from_the_folder() {
    for setup in [
        "setfattr -n user.short -v 1 a.xml; setfattr -n user.long -v $(seq -s, 400) a.xml",
        "setfacl -m u:1234:r,g::- a.xml; setfacl -d -m u:4321:rw .",
        "chmod 640 a.xml; setfacl -d -m u:1234:rw .",
    ] {
        let folder = tempfile::tempdir().unwrap();
        shell(folder.path(), &format!("echo old >a.xml; {setup}"));
        let access = || shell(folder.path(), "getfacl a.xml; getfattr -d a.xml");
        let before = access();
        new().save(folder.path().join("a.xml")).unwrap();
        assert_eq!(access(), before, "{setup}");
    }
}

/// Only the superuser can make a file of another's. Anyone else checks a second group, if any.
#[test]
fn save_keeps_the_owner_the_group_and_the_special_bits() {
    let folder = tempfile::tempdir().unwrap();
    let give_away = "chown 1234:4321 a.xml || chgrp $(id -G | tr ' ' '\\n' | tail -n 1) a.xml";
    shell(folder.path(), &format!("echo old >a.xml; {give_away} || true; chmod 4750 a.xml"));
    let file = folder.path().join("a.xml");
    let access = || fs::metadata(&file).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = access();
    new().save(&file).unwrap();
    assert_eq!((access(), &*fs::read_to_string(&file).unwrap()), (before, "<a>new</a>"));
}

/// It runs itself again as a user who may write the file, but not give it away.
#[test]
#[ignore = "needs setpriv, and root or sudo"]
fn anothers_file_is_saved_unless_it_would_run_as_its_new_owner() {
    const NAME: &str = "anothers_file_is_saved_unless_it_would_run_as_its_new_owner";
    if std::env::var_os("AS_ANOTHER_USER").is_some() {
        new().save("plain.xml").unwrap();
        let error = new().save("setuid.xml").unwrap_err();
        return assert!(error.message().contains("its owner cannot be kept"), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    let sudo = if fs::metadata(folder.path()).unwrap().uid() == 0 { "" } else { "sudo" };
    let own = std::env::current_exe().unwrap();
    let script = format!(
        "cp {own:?} test; chmod 777 . test; echo old | tee plain.xml >setuid.xml
         {sudo} chown 4321:1234 *.xml; {sudo} chmod 664 plain.xml; {sudo} chmod 4664 setuid.xml
         {sudo} setpriv --reuid 1234 --regid 1234 --clear-groups \
            env AS_ANOTHER_USER=1 ./test --ignored {NAME} >&2
         cat plain.xml setuid.xml"
    );
    assert_eq!(shell(folder.path(), &script), "<a>new</a>old\n");
}
