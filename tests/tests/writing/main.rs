//! The reverse path: values become trees, and trees become text or documents.

mod documents;
mod options;
#[path = "../../released/script.rs"]
mod script;
mod threads;

/// Runs `work` where the library may use `count` threads.
fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}
