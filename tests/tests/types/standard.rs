//! The standard library's types, and bytes as hex.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::{NonZeroI64, NonZeroU8};
use std::path::PathBuf;
use std::time::Duration;

use arborxml::Hex;

use crate::{both_ways, mapped, read, refuses};

#[test]
fn they_are_plain_fields_in_every_place() {
    mapped! {
        struct R {
            #[xml(attr)] bind: SocketAddr,
            #[xml(attr, list)] dns: Vec<IpAddr>,
            root: PathBuf,
            retries: Vec<NonZeroU8>,
            offset: Option<NonZeroI64>,
            #[xml(omitempty)] wait: Duration,
        }
    }
    both_ways(
        r#"<R bind="[::1]:80" dns="192.0.2.1 ::1"><root>/a b </root><retries>3</retries></R>"#,
        R {
            bind: (Ipv6Addr::LOCALHOST, 80).into(),
            dns: vec![Ipv4Addr::new(192, 0, 2, 1).into(), Ipv6Addr::LOCALHOST.into()],
            root: "/a b ".into(),
            retries: vec![NonZeroU8::new(3).unwrap()],
            offset: None,
            wait: Duration::ZERO,
        },
    );
    assert_eq!(read::<Ipv4Addr>("<a>\n 192.0.2.1 </a>"), Ipv4Addr::new(192, 0, 2, 1));
    refuses::<NonZeroU8>("<n>0</n>", "zero");
}

#[test]
#[cfg(unix)]
fn a_path_that_is_not_unicode_is_refused() {
    use std::os::unix::ffi::OsStrExt;
    let path = std::path::Path::new(std::ffi::OsStr::from_bytes(b"\xFF"));
    assert!(arborxml::to_string(path).unwrap_err().message().contains("not valid Unicode"));
}

#[test]
fn an_unsigned_zero_may_have_a_sign() {
    assert_eq!((read::<u32>("<n>-0</n>"), read::<u128>("<n> -000 </n>")), (0, 0));
    refuses::<u32>("<n>-1</n>", "invalid digit");
    refuses::<u32>("<n>-</n>", "invalid digit");
}

#[test]
fn durations() {
    both_ways("<Duration>PT0S</Duration>", Duration::ZERO);
    both_ways("<Duration>PT25H1M0.05S</Duration>", Duration::from_millis(90_060_050));
    both_ways("<Duration>PT5124095576030431H15.999999999S</Duration>", Duration::MAX);
    for (text, seconds) in
        [("P0Y0M1DT1S", 86_401), (" PT90M ", 5400), ("P2W", 1_209_600), ("-P0D", 0)]
    {
        assert_eq!(read::<Duration>(&format!("<d>{text}</d>")).as_secs(), seconds);
    }
    refuses::<Duration>("<d>P1M</d>", "no fixed length");
    refuses::<Duration>("<d>-PT1S</d>", "negative");
    refuses::<Duration>("<d>P18446744073709551615D</d>", "too long");
    refuses::<Duration>("<d>PT99999999999999999999S</d>", "too long");
}

#[test]
fn hex() {
    mapped! {
        struct R {
            #[xml(attr)] id: Hex<[u8; 2]>,
            #[xml(with = arborxml::hex)] data: Vec<u8>,
            #[xml(with = arborxml::hex)] part: Vec<Vec<u8>>,
        }
    }
    both_ways(
        r#"<R id="00FF"><data>0A10</data><part/><part>01</part></R>"#,
        R { id: Hex([0, 255]), data: vec![10, 16], part: vec![vec![], vec![1]] },
    );
    assert_eq!(read::<Hex>("<h> aB\n cd </h>").0, [0xAB, 0xCD]);
    refuses::<Hex>("<h>abc</h>", "odd");
    refuses::<Hex>("<h>é0</h>", "`é` is no hex digit");
    refuses::<Hex<[u8; 2]>>("<h>00</h>", "length in bytes is 1");
}

#[test]
fn a_conversion_by_hand_keeps_its_cause() {
    #[derive(Debug, arborxml::FromXml)]
    #[xml(chardata)]
    struct Even;
    impl arborxml::FromText<'_> for Even {
        fn from_text(_: std::borrow::Cow<'_, str>) -> arborxml::Result<Self> {
            Err(arborxml::Error::custom("it is odd").with_source(std::fmt::Error))
        }
    }
    let error = arborxml::from_str::<Even>("<n>1</n>").unwrap_err();
    assert!(std::error::Error::source(&error).unwrap().is::<std::fmt::Error>());
}
