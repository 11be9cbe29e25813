//! From the spelling of a name in a tag to its id under the bindings in force.

use super::name_cache::{Entry, Found, HEAD_LENGTH, Head, NameCache, head, masked, shape};
use super::{Scan, Scanner, TagReader};
use crate::base::chars::is_ncname;
use crate::base::name::XML_NAMESPACE;
use crate::base::{NameId, simd};

/// With white space, what a name ends at. A wrong character before it makes a name that the
/// cache cannot hold, so a hit needs no other check.
const DELIMITERS: [u8; 3] = *b">/=";

impl TagReader {
    #[inline(always)]
    pub(super) fn name(&mut self, scanner: &mut Scanner<'_>, is_attribute: bool) -> Scan<Found> {
        if let Some(window) = simd::window(scanner.bytes(), scanner.at) {
            let length = simd::find_in(window, DELIMITERS, b' ' + 1);
            let (head, shape) = (masked(window, length), shape(length, is_attribute));
            let entry = self.cache.slot(NameCache::home(head, shape));
            let is_hit =
                entry.head == head && entry.shape == shape && entry.epoch == self.scope.epoch;
            if is_hit && length < HEAD_LENGTH {
                scanner.at += length;
                return Ok(entry.found);
            }
        }
        // Working on a copy keeps the caller's cursor in a register.
        let mut copy = Scanner::new(scanner.text, scanner.at);
        let found = self.uncached_name(&mut copy, is_attribute);
        scanner.at = copy.at;
        found
    }

    fn is_spelled(&self, name: NameId, spelling: &[u8]) -> bool {
        self.names.qualified(name).as_bytes() == spelling
    }

    #[inline(never)]
    fn uncached_name(&mut self, scanner: &mut Scanner<'_>, is_attribute: bool) -> Scan<Found> {
        let start = scanner.at;
        let end = simd::find(scanner.bytes(), start, DELIMITERS, b' ' + 1);
        let spelling = &scanner.bytes()[start..end];
        let head = head(scanner.bytes(), start, spelling.len());
        let shape = shape(spelling.len(), is_attribute);
        let home = NameCache::home(head, shape);
        let mut free = home;
        for index in home..home + NameCache::PROBES {
            let entry = *self.cache.slot(index);
            if entry.shape == 0 {
                free = index;
                break;
            }
            if entry.head == head
                && entry.shape == shape
                && (spelling.len() <= HEAD_LENGTH || self.is_spelled(entry.found.name(), spelling))
            {
                scanner.at = end;
                if entry.epoch != self.scope.epoch {
                    *self.cache.slot(index) = self.entry(entry.found.name(), head, shape);
                }
                return Ok(self.cache.slot(index).found);
            }
        }
        let name = match scanner.text.get(start..end).filter(|name| is_ncname(name)) {
            Some(plain) => {
                scanner.at = end;
                plain
            }
            None => scanner.qualified_name()?,
        };
        let name = self.names.unresolved(name);
        let entry = self.entry(name, head, shape);
        // Otherwise the name ends at a wrong character, which the caller reports.
        if scanner.at == end {
            *self.cache.slot(free) = entry;
        }
        Ok(entry.found)
    }

    #[inline(always)]
    fn entry(&mut self, name: NameId, head: Head, shape: u32) -> Entry {
        let is_attribute = shape % 2 == 1;
        let resolved = self.resolve(name, is_attribute);
        let special = resolved.is_none()
            || match is_attribute {
                true => self.names.record(name).declares,
                false => {
                    let spelling = self.names.qualified(name);
                    self.context.options.closes_automatically(spelling)
                        || self.context.dtd.as_ref().is_some_and(|dtd| dtd.has_rules_for(spelling))
                }
            };
        let found = Found::new(resolved.unwrap_or(name), self.names.record(name).local, special);
        Entry { head, shape, epoch: self.scope.epoch, found }
    }

    /// The name spelled like `name` under the bindings in force. `None` if its prefix has none.
    #[inline]
    pub fn resolve(&mut self, name: NameId, is_attribute: bool) -> Option<NameId> {
        let record = self.names.record(name);
        let namespace = match record.prefix {
            _ if is_attribute && record.declares => None,
            None if is_attribute => None,
            None => self.scope.lookup(None),
            Some(prefix) => match self.scope.lookup(Some(prefix)) {
                None if self.names.text(prefix) == "xml" => Some(self.names.symbol(XML_NAMESPACE)),
                bound => Some(bound?),
            },
        };
        Some(self.names.in_namespace(name, namespace))
    }
}
