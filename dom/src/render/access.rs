//! Giving a new file the access rules of the one that it replaces.

use std::fs::File;
use std::io;

/// Gives `new` the owner, group, extended attributes and permissions of `old`. On Linux an ACL is
/// such an attribute. It fails unless all are kept, but for the owner: only the superuser may give
/// a file away.
#[cfg(unix)]
pub(super) fn carry_over(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    const SET_USER_ID: u32 = 0o4000;

    let (wanted, made) = (old.metadata()?, new.metadata()?);
    if made.gid() != wanted.gid() {
        fchown(new, None, Some(wanted.gid())).map_err(|cause| not_kept("group", &cause))?;
    }
    if made.uid() != wanted.uid()
        && let Err(cause) = fchown(new, Some(wanted.uid()), None)
        && wanted.mode() & SET_USER_ID != 0
    {
        return Err(not_kept("owner", &cause));
    }
    #[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
    extended::carry_over(old, new)?;
    // Last, because until the ACL is right these bits would mean something else.
    new.set_permissions(wanted.permissions())
}

#[cfg(not(unix))]
pub(super) fn carry_over(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

#[cfg(unix)]
fn not_kept(what: &str, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("its {what} cannot be kept: {cause}"))
}

#[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
mod extended {
    use std::fs::File;
    use std::io;

    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    use super::not_kept;

    /// These vouch for the content, and so are false of the new file.
    const OF_THE_CONTENT: [&[u8]; 2] = [b"security.ima", b"security.evm"];

    /// A larger attribute is not copied, and so the file is refused.
    const LARGEST: usize = 64 << 20;

    pub(super) fn carry_over(old: &File, new: &File) -> io::Result<()> {
        let wanted = names(old)?;
        let failure = |name: &[u8], cause: Errno| {
            let name = String::from_utf8_lossy(name);
            not_kept(&format!("extended attribute `{name}`"), &cause.into())
        };
        // The folder may have handed down an ACL that the old file did not have.
        for name in names(new)? {
            if name.starts_with(b"system.") && !wanted.contains(&name) {
                fremovexattr(new, &name[..]).map_err(|cause| failure(&name, cause))?;
            }
        }
        // An ACL may take away the right to set the others.
        let (acls, others): (Vec<_>, Vec<_>) =
            wanted.iter().partition(|it| it.starts_with(b"system."));
        for name in others.into_iter().chain(acls) {
            if !OF_THE_CONTENT.contains(&&name[..]) {
                copy(old, new, name).map_err(|cause| failure(name, cause))?;
            }
        }
        Ok(())
    }

    fn copy(old: &File, new: &File, name: &[u8]) -> Result<(), Errno> {
        let value_in = |file: &File| sized(|buffer| fgetxattr(file, name, buffer));
        let value = value_in(old)?;
        // A security label is often the same already, where setting it would be forbidden.
        match value_in(new) {
            Ok(same) if same == value => Ok(()),
            _ => fsetxattr(new, name, &value, XattrFlags::empty()),
        }
    }

    fn names(file: &File) -> io::Result<Vec<Vec<u8>>> {
        let list = match sized(|buffer| flistxattr(file, buffer)) {
            Err(Errno::NOTSUP | Errno::NOSYS) => Vec::new(),
            other => other?,
        };
        Ok(list.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(Vec::from).collect())
    }

    /// What `read` puts into a buffer that is large enough.
    fn sized(read: impl Fn(&mut [u8]) -> Result<usize, Errno>) -> Result<Vec<u8>, Errno> {
        let mut bytes = vec![0; 256];
        loop {
            match read(&mut bytes) {
                Ok(length) => return Ok(bytes[..length].to_vec()),
                Err(Errno::RANGE) if bytes.len() < LARGEST => bytes.resize(bytes.len() * 4, 0),
                Err(other) => return Err(other),
            }
        }
    }
}
