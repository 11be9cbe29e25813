//! The standard library's paths, addresses, non-zero numbers and durations.

use std::borrow::Cow;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use arborxml_dom::{Error, ErrorKind, Output, Result};

use super::text_type::{displayed_type, text_type};
use crate::lexical::{self, NANOS_PER_SECOND};
use crate::text::ToText;
use crate::write::encode::write_text_element;
use crate::write::{Tag, ToXml};

displayed_type!("IpAddr", IpAddr);
displayed_type!("Ipv4Addr", Ipv4Addr);
displayed_type!("Ipv6Addr", Ipv6Addr);
displayed_type!("SocketAddr", SocketAddr);
displayed_type!("SocketAddrV4", SocketAddrV4);
displayed_type!("SocketAddrV6", SocketAddrV6);

macro_rules! non_zero {
    ($($type:ident),*) => {$(displayed_type!(stringify!($type), NonZero<$type>);)*};
}

non_zero!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

text_type!(
    "Duration",
    Duration,
    read: |text| {
        let length = lexical::Duration::parse_length(text)?;
        if length < 0 {
            return Err(Error::custom("this type cannot be negative"));
        }
        let seconds = (length / NANOS_PER_SECOND).try_into();
        let seconds = seconds.map_err(|_| lexical::Duration::too_long())?;
        Ok(Self::new(seconds, (length % NANOS_PER_SECOND) as u32))
    },
    write: |length| Ok(lexical::Duration::of_length(false, *length).to_string().into()),
    is_empty: Duration::is_zero,
);

// A file's name may begin or end with a space, so a path is as verbatim as a string.
text_type!(
    "Path",
    PathBuf,
    read: |text| Ok(text.into()),
    write: |path| path_as_text(path),
    is_empty: |path| path.as_path().is_empty_text(),
);

fn path_as_text(path: &Path) -> Result<Cow<'_, str>> {
    path.to_str().map(Cow::Borrowed).ok_or_else(|| {
        Error::new(ErrorKind::Output, format!("the path {path:?} is not valid Unicode"))
    })
}

impl ToText for Path {
    fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
        path_as_text(self).map(Some)
    }

    fn is_empty_text(&self) -> bool {
        self.as_os_str().is_empty()
    }
}

impl ToXml for Path {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        write_text_element(self, out, tag, "Path")
    }

    fn is_empty_xml(&self) -> bool {
        self.is_empty_text()
    }
}
