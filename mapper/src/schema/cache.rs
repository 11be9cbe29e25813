//! Keeps each schema's plan for the life of the process.
//!
//! A `static` in a generic impl would be shared by all its instances, whose plans differ, so
//! plans are found by the address of their schema.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

use arborxml_dom::Result;

use super::Schema;
use super::plan::Plan;

const RECENT_COUNT: usize = 127;

static PLANS: RwLock<BTreeMap<usize, Result<&'static Plan>>> = RwLock::new(BTreeMap::new());

thread_local! {
    /// Spares the lock for the types that a thread is working with.
    static RECENT: [Cell<Option<&'static Plan>>; RECENT_COUNT] =
        const { [const { Cell::new(None) }; RECENT_COUNT] };
}

impl Schema {
    #[inline]
    pub(crate) fn plan(&'static self) -> Result<&'static Plan> {
        let place = std::ptr::from_ref(self).addr() % RECENT_COUNT;
        match RECENT.with(|recent| recent[place].get()) {
            Some(plan) if std::ptr::eq(plan.schema, self) => Ok(plan),
            _ => self.shared_plan().inspect(|plan| RECENT.with(|all| all[place].set(Some(plan)))),
        }
    }

    #[cold]
    fn shared_plan(&'static self) -> Result<&'static Plan> {
        let address = std::ptr::from_ref(self).addr();
        if let Some(plan) = PLANS.read().unwrap_or_else(PoisonError::into_inner).get(&address) {
            return plan.clone();
        }
        let plan = Plan::new(self);
        let mut plans = PLANS.write().unwrap_or_else(PoisonError::into_inner);
        plans.entry(address).or_insert_with(|| Ok(Box::leak(Box::new(plan?)))).clone()
    }
}
