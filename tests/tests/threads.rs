//! Which threads the library uses. The limit is one for the process, so these tests take turns.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use arborxml::{FromXml, Node, Output, Result, Tag, ToXml};
use rayon::prelude::*;

static SEEN: Mutex<Vec<ThreadId>> = Mutex::new(Vec::new());

/// Records the threads that it is read and written on.
#[derive(Clone)]
struct Spy;

impl FromXml<'_> for Spy {
    fn from_xml(node: Node<'_>) -> Result<Self> {
        SEEN.lock().unwrap().push(thread::current().id());
        assert_ne!(node.text(), "panic");
        Ok(Self)
    }
}

impl ToXml for Spy {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        SEEN.lock().unwrap().push(thread::current().id());
        tag.write(out, "some text of an ordinary length")
    }
}

#[derive(Clone, FromXml, ToXml)]
struct List {
    i: Vec<Spy>,
}

fn turn_with(threads: usize) -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    arborxml::set_max_threads(threads);
    turn
}

fn threads_used(work: impl FnOnce()) -> usize {
    SEEN.lock().unwrap().clear();
    work();
    let others = std::mem::take(&mut *SEEN.lock().unwrap());
    HashSet::<ThreadId>::from_iter(others.into_iter().chain([thread::current().id()])).len()
}

fn threads_writing(value: &impl ToXml) -> usize {
    threads_used(|| drop(arborxml::to_string(value).unwrap()))
}

fn list_of(length: usize) -> String {
    format!("<List>{}</List>", "<i/>".repeat(length))
}

#[test]
fn the_switch_decides_and_small_inputs_stay_on_the_caller() {
    for (limit, length, expected) in [(1, 9000, 1), (2, 9000, 2), (2, 100, 1)] {
        let _turn = turn_with(limit);
        let reading = threads_used(|| drop(arborxml::from_str::<List>(&list_of(length)).unwrap()));
        let writing = threads_writing(&List { i: vec![Spy; length] });
        assert_eq!((reading, writing), (expected, expected), "{limit} threads, {length} items");
    }
}

#[test]
fn bulk_in_short_lists_or_a_map_is_shared() {
    #[derive(ToXml)]
    struct Lists {
        list: Vec<List>,
    }
    #[derive(ToXml)]
    struct Map {
        map: BTreeMap<String, Spy>,
    }
    let _turn = turn_with(2);
    assert_eq!(threads_writing(&Lists { list: vec![List { i: vec![Spy; 100] }; 100] }), 2);
    let map = (0..5000).map(|number| (format!("k{number}"), Spy)).collect();
    assert_eq!(threads_writing(&Map { map }), 2);
}

#[test]
fn the_callers_other_jobs_never_run_on_its_stack() {
    thread_local!(static BORROWED: RefCell<()> = const { RefCell::new(()) });
    let _turn = turn_with(3);
    let xml = list_of(4096);
    let held = Mutex::new(());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let round_trip = |number: usize| {
        let _held = number.is_multiple_of(2).then(|| held.lock().unwrap());
        BORROWED.with_borrow_mut(|()| {
            let list: List = arborxml::from_str(&xml).unwrap();
            arborxml::to_document(&list).unwrap().root_element().child_elements().count()
        })
    };
    let total: usize =
        pool.install(|| (0..24).into_par_iter().with_max_len(1).map(round_trip).sum());
    assert_eq!(total, 24 * 4096);
}

#[test]
fn a_panic_on_any_thread_reaches_the_caller() {
    let _turn = turn_with(2);
    for before in [0, 3000] {
        let xml =
            list_of(6000).replacen("<i/>", "<i></i>", before).replacen("<i/>", "<i>panic</i>", 1);
        assert!(std::panic::catch_unwind(|| arborxml::from_str::<List>(&xml).is_ok()).is_err());
    }
    assert_eq!(threads_writing(&List { i: vec![Spy; 9000] }), 2);
}

/// A stack that no system can give makes each start of a thread fail.
#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn it_works_where_no_thread_can_be_started() {
    const NAME: &str = "it_works_where_no_thread_can_be_started";
    if thread::Builder::new().spawn(|| {}).is_err() {
        let _turn = turn_with(4);
        let list: List = arborxml::from_str(&list_of(20_000)).unwrap();
        assert_eq!(threads_writing(&list), 1);
        let doc = arborxml::to_document(&list).unwrap();
        return println!(
            "{} lines",
            doc.format(&arborxml::Format::indent(" ")).unwrap().lines().count()
        );
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again
        .args([NAME, "--nocapture", "--test-threads=1"])
        .env("RUST_MIN_STACK", (1u64 << 60).to_string());
    let ran = again.output().unwrap();
    assert!(String::from_utf8_lossy(&ran.stdout).contains("20002 lines"), "{ran:?}");
}
