//! Records that wait for the end of an ancestor, since an expression may need what comes last in it.
//!
//! The backlog is a sequence of entries in a [`Spool`]. An ancestor's entry stands before its
//! records, and points to what was kept of it, which is known only later.

use std::io;
use std::ops::Range;

use super::keeper::MOST_KEPT;
use super::path::reaches_other_records;
use super::section::{Numbering, SectionText, Surroundings};
use crate::base::error::quoted;
use crate::base::spool::Spool;
use crate::base::{Error, ErrorKind, Position, Result};
use crate::query::reach::Route;

/// Around more kept text than this, neighbouring records share a section, so that the time for
/// parsing it stays in proportion to theirs.
const SHARED_FROM: usize = 4 << 10;

/// A step like `../name` passes over all records of a section, for each of them.
const MOST_NEIGHBOURS: usize = 512;

const ANCESTOR: u64 = 0;
const RECORD: u64 = 1;
const CONTENT: u64 = 2;

/// What is known of an ancestor once it has ended.
#[derive(Default)]
pub(super) struct Content {
    pub kept: String,
    pub is_incomplete: bool,
    /// Where the parent's kept text has its own copy of this element.
    pub in_parent: Range<usize>,
    /// The routes that lead from here into a record.
    pub broken_routes: Vec<usize>,
}

struct Ancestor {
    start_tag: String,
    end_tag: String,
    content: Content,
}

/// A record and its place.
pub(super) struct Waiting {
    pub text: String,
    pub position: Position,
    /// How many ancestors it has, the document among them.
    pub depth: usize,
    /// How much of its parent's kept text comes before it.
    pub in_parent: usize,
    /// Each route that it needs, with the depth of the ancestor that the route starts from.
    pub anchors: Vec<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct Backlog {
    spool: Spool,
    /// The entry that is being written or read.
    entry: Vec<u8>,
    read: u64,
    /// Those of the record that was read last.
    ancestors: Vec<Ancestor>,
}

impl Backlog {
    /// Adds the ancestor at `depth` of the records that follow. Returns its ticket.
    pub fn push_ancestor(&mut self, depth: usize, tags: [&str; 2]) -> io::Result<u64> {
        // The first number will be the offset of the content, which stays 0 if it is not needed.
        let ticket = self.spool.end() + 2 * WORD as u64;
        self.push(&[ANCESTOR, 0, depth as u64], &tags).map(|()| ticket)
    }

    pub fn push_content(&mut self, ticket: u64, content: &Content) -> io::Result<()> {
        let Content { kept, is_incomplete, in_parent, broken_routes } = content;
        self.spool.overwrite(ticket, &self.spool.end().to_le_bytes())?;
        let mut numbers =
            vec![CONTENT, u64::from(*is_incomplete), in_parent.start as u64, in_parent.end as u64];
        numbers.extend(broken_routes.iter().map(|&route| route as u64));
        self.push(&numbers, &[kept])
    }

    pub fn push_record(&mut self, record: &Waiting) -> io::Result<()> {
        let mut numbers = vec![RECORD, record.depth as u64, record.in_parent as u64];
        numbers.extend([
            record.position.offset(),
            record.position.line(),
            record.position.column(),
        ]);
        numbers.extend(record.anchors.iter().flat_map(|it| [it.0 as u64, it.1 as u64]));
        self.push(&numbers, &[&record.text])
    }

    /// An entry is its length and its count of numbers in one word, the numbers, and the texts.
    fn push(&mut self, numbers: &[u64], texts: &[&str]) -> io::Result<()> {
        self.entry.clear();
        self.entry.resize(WORD, 0);
        self.entry.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        for text in texts {
            self.entry.extend_from_slice(text.as_bytes());
            self.entry.push(TEXT_END);
        }
        let head = ((self.entry.len() - WORD) as u64) << COUNT_BITS | numbers.len() as u64;
        self.entry[..WORD].copy_from_slice(&head.to_le_bytes());
        self.spool.push(&self.entry)
    }

    fn entry_at(&mut self, at: u64) -> io::Result<Entry> {
        let mut head = [0; WORD];
        self.spool.read(at, &mut head)?;
        let head = u64::from_le_bytes(head);
        let (length, count) = (head >> COUNT_BITS, (head % (1 << COUNT_BITS)) as usize);
        self.entry.resize(length as usize, 0);
        self.spool.read(at + WORD as u64, &mut self.entry)?;
        let (numbers, texts) = self.entry.split_at(count * WORD);
        let numbers = numbers.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let mut start = 0;
        let text_until = |end: usize| {
            let text = simdutf8::basic::from_utf8(&texts[start..end]).map_err(io::Error::other)?;
            start = end + 1;
            Ok(text.to_owned())
        };
        let texts =
            memchr::memchr_iter(TEXT_END, texts).map(text_until).collect::<io::Result<_>>()?;
        Ok(Entry { numbers, texts, end: at + WORD as u64 + length })
    }

    /// The section of the next record. After the last, the backlog is empty again.
    pub fn next(
        &mut self,
        routes: &[Route],
        surroundings: &Surroundings,
    ) -> Result<Option<SectionText>> {
        while self.read < self.spool.end() {
            let entry = self.entry_at(self.read)?;
            self.read = entry.end;
            match entry.numbers[0] {
                ANCESTOR => self.enter(entry)?,
                RECORD => return self.section(entry.into_record(), routes, surroundings).map(Some),
                _ => {}
            }
        }
        self.spool.clear();
        self.read = 0;
        Ok(None)
    }

    fn enter(&mut self, mut entry: Entry) -> io::Result<()> {
        let content = match entry.numbers[1] {
            0 => Content::default(),
            at => self.entry_at(at)?.into_content(),
        };
        let (end_tag, start_tag) = (entry.pop_text(), entry.pop_text());
        self.ancestors.truncate(entry.numbers[2] as usize);
        self.ancestors.push(Ancestor { start_tag, end_tag, content });
        Ok(())
    }

    fn section(
        &mut self,
        record: Waiting,
        routes: &[Route],
        surroundings: &Surroundings,
    ) -> Result<SectionText> {
        let ancestors = &self.ancestors[..record.depth];
        for &(route, anchor) in &record.anchors {
            if ancestors[anchor].content.broken_routes.contains(&route) {
                return Err(reaches_other_records(&routes[route]));
            } else if ancestors[anchor..].iter().any(|it| it.content.is_incomplete) {
                return Err(needs_too_much(&routes[route]));
            }
        }
        let outermost = record.anchors.iter().map(|it| it.1).min().unwrap_or(record.depth);
        let (mut text, mut after) = (String::new(), Vec::new());
        for (depth, ancestor) in ancestors.iter().enumerate() {
            text += &ancestor.start_tag;
            after.push(&*ancestor.end_tag);
            if depth >= outermost {
                // The next ancestor takes the place of its own shortened copy.
                let inner = ancestors.get(depth + 1).map(|it| it.content.in_parent.clone());
                let hole = inner.unwrap_or(record.in_parent..record.in_parent);
                text += &ancestor.content.kept[..hole.start];
                after.push(&ancestor.content.kept[hole.end..]);
            }
        }
        let after: String = after.into_iter().rev().collect();
        let original = text.len()..text.len() + record.text.len();
        text += &record.text;

        // A search would find what is in the neighbours, and no other route leads there.
        let kept_size = original.start + after.len();
        if kept_size > SHARED_FROM && !routes.iter().any(Route::is_search) {
            self.add_neighbours(&record, &mut text, original.start + kept_size)?;
        }
        text += &after;
        let (origin, surroundings) = (record.position, surroundings.clone());
        Ok(SectionText { text, original, origin, surroundings, numbering: Numbering::default() })
    }

    fn add_neighbours(
        &mut self,
        first: &Waiting,
        text: &mut String,
        enough: usize,
    ) -> io::Result<()> {
        for _ in 0..MOST_NEIGHBOURS {
            if text.len() >= enough || self.read == self.spool.end() {
                break;
            }
            let entry = self.entry_at(self.read)?;
            let end = entry.end;
            let next = (entry.numbers[0] == RECORD).then(|| entry.into_record());
            let is_neighbour =
                |it: &Waiting| (it.depth, it.in_parent) == (first.depth, first.in_parent);
            let Some(next) = next.filter(is_neighbour) else { break };
            *text += &next.text;
            self.read = end;
        }
        Ok(())
    }
}

const WORD: usize = size_of::<u64>();
const COUNT_BITS: u32 = 28;
/// No UTF-8 has this byte.
const TEXT_END: u8 = 0xFF;

/// The first number tells what kind it is.
struct Entry {
    numbers: Vec<u64>,
    texts: Vec<String>,
    end: u64,
}

impl Entry {
    fn pop_text(&mut self) -> String {
        self.texts.pop().unwrap_or_default()
    }

    fn into_record(mut self) -> Waiting {
        let (text, numbers) = (self.pop_text(), &self.numbers);
        let pairs = numbers[6..].as_chunks().0.iter();
        Waiting {
            text,
            depth: numbers[1] as usize,
            in_parent: numbers[2] as usize,
            position: Position::of_tag(numbers[3], numbers[4], numbers[5]),
            anchors: pairs.map(|&[route, anchor]| (route as usize, anchor as usize)).collect(),
        }
    }

    fn into_content(mut self) -> Content {
        let (kept, numbers) = (self.pop_text(), &self.numbers);
        Content {
            kept,
            is_incomplete: numbers[1] == 1,
            in_parent: numbers[2] as usize..numbers[3] as usize,
            broken_routes: numbers[4..].iter().map(|&route| route as usize).collect(),
        }
    }
}

fn needs_too_much(route: &Route) -> Error {
    let message = format!(
        "{} needs more than {} MiB from outside a record",
        quoted(route.query.as_str()),
        MOST_KEPT >> 20
    );
    Error::new(ErrorKind::Limit, message)
        .with_hint("start it from a nearer ancestor, or query a whole `Document`")
}
