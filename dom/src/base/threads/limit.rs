//! How many threads the library may use.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Zero until it is set.
static CHOSEN: AtomicUsize = AtomicUsize::new(0);

/// Sets how many threads one call of this library may use, for the whole process.
///
/// The calling thread is one of them, so with 1 no thread is ever started. 0 brings back the
/// default that [`max_threads`] describes. Results are the same for every number.
///
/// ```
/// arborxml_dom::set_max_threads(1);
/// assert_eq!(arborxml_dom::max_threads(), 1);
/// # arborxml_dom::set_max_threads(0);
/// ```
pub fn set_max_threads(count: usize) {
    CHOSEN.store(count, Ordering::Relaxed);
}

/// How many threads one call of this library may use.
///
/// Unless [`set_max_threads`] has chosen a number, it is the size of the rayon pool that the call
/// is made from, or else `RAYON_NUM_THREADS`, or else the number of cores.
///
/// ```
/// assert!(arborxml_dom::max_threads() >= 1);
/// ```
pub fn max_threads() -> usize {
    match CHOSEN.load(Ordering::Relaxed) {
        // Outside a pool, rayon would start its global one to answer, and panic if it cannot.
        0 if rayon::current_thread_index().is_some() => rayon::current_num_threads(),
        0 => usual_count(),
        chosen => chosen,
    }
}

fn usual_count() -> usize {
    // Counting the cores reads several files.
    static COUNT: OnceLock<usize> = OnceLock::new();
    *COUNT.get_or_init(|| {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        asked.filter(|&count| count > 0).unwrap_or_else(cores)
    })
}
