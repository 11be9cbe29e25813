//! Makes a section for each record, with what some expressions need from around it.
//!
//! It reads the stream once. A record waits in the backlog until the outermost ancestor whose
//! content it needs has ended.

use std::io::Read;

use super::backlog::{Backlog, Content, Waiting};
use super::keeper::{Entered, Kept, Walk, enter, enter_record, is_anchor};
use super::path::{Progress, RecordPath, reaches_other_records};
use super::section::{SectionText, Surroundings};
use crate::base::{NameId, Result};
use crate::stream::pull::Pull;
use crate::syntax::event::Event;

pub(super) struct Placer {
    pub path: RecordPath,
    /// The document, and the open elements outside the records.
    open: Vec<Open>,
    record: Option<OpenRecord>,
    backlog: Backlog,
    /// The backlog waits for the end of the element at this depth.
    held_until: Option<usize>,
    /// Present while the backlog has records.
    surroundings: Option<Surroundings>,
    /// The first element that a step would match but for its prefix.
    pub near_miss: Option<String>,
}

#[derive(Default)]
struct Open {
    start_tag: String,
    end_tag: String,
    local_name: String,
    progress: Progress,
    walks: Vec<Walk>,
    /// The outermost anchor that needs this element itself.
    needed_by: Option<usize>,
    kept: Kept,
    broken_routes: Vec<usize>,
    /// Those of the records directly inside it, once there is one.
    anchors: Option<Vec<(usize, usize)>>,
    /// Of its entry in the backlog, if it has one.
    ticket: Option<u64>,
}

/// The candidate that is being copied.
struct OpenRecord {
    waiting: Waiting,
    /// For when lenient mode supplies its end.
    end_tag: String,
    /// The walks in it and in each open element inside it.
    walks: Vec<Vec<Walk>>,
}

impl Placer {
    pub fn new(path: RecordPath) -> Self {
        let mut placer = Self {
            path,
            open: Vec::new(),
            record: None,
            backlog: Backlog::default(),
            held_until: None,
            surroundings: None,
            near_miss: None,
        };
        placer.open_document();
        placer
    }

    /// The next section, or `None` at the end of the input. After an error that only interrupts
    /// the reader, it can be called again.
    pub fn next<R: Read>(&mut self, pull: &mut Pull<R>) -> Result<Option<SectionText>> {
        loop {
            if let Some(surroundings) =
                self.surroundings.as_ref().filter(|_| self.held_until.is_none())
            {
                if let Some(section) = self.backlog.next(&self.path.reach.routes, surroundings)? {
                    return Ok(Some(section));
                }
                self.surroundings = None;
                self.open.iter_mut().for_each(|open| open.ticket = None);
            }
            let Some(event) = pull.next()? else { return Ok(None) };
            match (event, &self.record) {
                (_, Some(_)) => self.inside_record(event, pull)?,
                (Event::Start(name), None) => self.start(name, pull)?,
                (Event::End(_), None) => self.end()?,
                (Event::Declaration | Event::Doctype, None) => {}
                (_, None) => self.leaf(event, pull),
            }
        }
    }

    fn open_document(&mut self) {
        self.push(Open { progress: RecordPath::START, ..Open::default() });
    }

    fn push(&mut self, mut open: Open) {
        let (depth, path) = (self.open.len(), &self.path);
        for (index, route) in path.reach.routes.iter().enumerate() {
            let element = (depth, &*open.local_name);
            if path.goes_on(open.progress) && is_anchor(route, path, element, path.fixed_depth()) {
                open.walks.push(Walk::start(index, depth));
            }
        }
        self.open.push(open);
    }

    fn start<R>(&mut self, id: NameId, pull: &Pull<R>) -> Result<()> {
        let names = &pull.grammar.tags.names;
        let (name, parent) = (names.name(id), &self.open[self.open.len() - 1]);
        let progress = self.path.enter(parent.progress, name);
        let routes = &self.path.reach.routes;
        if self.path.is_complete(progress) {
            return self.start_record(enter_record(routes, &parent.walks, name.local()), pull);
        }
        let entered = enter(routes, &parent.walks, name.local());
        if self.near_miss.is_none() && self.path.nearly_matches(parent.progress, name) {
            self.near_miss = Some(names.qualified(id).to_owned());
        }
        self.push(Open {
            start_tag: pull.source().to_owned(),
            end_tag: pull.end_tag(),
            local_name: name.local().to_owned(),
            progress,
            walks: entered.walks,
            needed_by: entered.arrived.iter().map(|walk| walk.anchor).min(),
            ..Open::default()
        });
        Ok(())
    }

    fn leaf<R>(&mut self, event: Event, pull: &Pull<R>) {
        let (depth, routes) = (self.open.len() - 1, &self.path.reach.routes);
        let parent = &mut self.open[depth];
        let is_text = matches!(event, Event::Text | Event::PlainText);
        let wanting = parent.walks.iter().filter(|walk| walk.wants_leaves(routes));
        if let Some(anchor) =
            wanting.map(|walk| walk.anchor).min().filter(|_| depth > 0 || !is_text)
        {
            parent.kept.push_leaf(pull.source(), is_text, anchor);
        }
    }

    /// Ends the innermost open element, and with the root element its document.
    fn end(&mut self) -> Result<()> {
        self.close()?;
        self.close_finished_document()
    }

    fn close_finished_document(&mut self) -> Result<()> {
        if self.open.len() == 1 {
            self.close()?;
            self.open_document();
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        let Some(closed) = self.open.pop() else { return Ok(()) };
        let depth = self.open.len();
        let mut in_parent = 0..0;
        if let Some(Open { kept, .. }) = self.open.last_mut() {
            in_parent.start = kept.text.len();
            kept.push_element(
                [&closed.start_tag, &closed.end_tag],
                &closed.kept,
                depth,
                closed.needed_by,
            );
            in_parent.end = kept.text.len();
            let is_needed_outside = closed.walks.iter().any(|walk| walk.anchor < depth);
            kept.is_incomplete |= closed.kept.is_incomplete && is_needed_outside;
        }
        if let Some(ticket) = closed.ticket {
            let Open { kept, broken_routes, .. } = closed;
            let content = Content {
                kept: kept.text,
                is_incomplete: kept.is_incomplete,
                in_parent,
                broken_routes,
            };
            self.backlog.push_content(ticket, &content)?;
        }
        self.held_until = self.held_until.filter(|&held| held < depth);
        Ok(())
    }

    /// Each route that a record needs here, with the depth of the ancestor that it starts from.
    fn anchors(&self) -> Vec<(usize, usize)> {
        let (depth, path) = (self.open.len(), &self.path);
        let mut anchors = Vec::new();
        for (index, route) in path.reach.routes.iter().enumerate() {
            let is_its =
                |&at: &usize| is_anchor(route, path, (at, &self.open[at].local_name), Some(depth));
            anchors.extend((0..depth).filter(is_its).map(|anchor| (index, anchor)));
        }
        anchors
    }

    fn start_record<R>(&mut self, entered: Entered, pull: &Pull<R>) -> Result<()> {
        let depth = self.open.len();
        let anchors = self.open[depth - 1].anchors.take().unwrap_or_else(|| self.anchors());
        self.open[depth - 1].anchors = Some(anchors.clone());
        let in_parent = self.open[depth - 1].kept.text.len();
        let (text, position) = (pull.source().to_owned(), pull.position());
        let waiting = Waiting { text, position, depth, in_parent, anchors };
        self.record = Some(OpenRecord { waiting, end_tag: pull.end_tag(), walks: Vec::new() });
        self.enter_in_record(entered)
    }

    /// Notes the walks that need this element of a record, which will not be kept for them.
    fn enter_in_record(&mut self, Entered { walks, arrived }: Entered) -> Result<()> {
        let Some(record) = &mut self.record else { return Ok(()) };
        let routes = &self.path.reach.routes;
        for walk in arrived.iter().chain(walks.iter().filter(|walk| walk.wants_leaves(routes))) {
            if record.waiting.anchors.contains(&(walk.route, walk.anchor)) {
                return Err(reaches_other_records(&routes[walk.route]));
            }
            // A record at another depth may start this route from there.
            let broken = &mut self.open[walk.anchor].broken_routes;
            if !broken.contains(&walk.route) {
                broken.push(walk.route);
            }
        }
        record.walks.push(walks);
        Ok(())
    }

    fn inside_record<R>(&mut self, event: Event, pull: &Pull<R>) -> Result<()> {
        let Some(OpenRecord { waiting, end_tag, walks }) = &mut self.record else { return Ok(()) };
        waiting.text += pull.source();
        pull.check_record_size(&waiting.text, waiting.position)?;
        match event {
            Event::Start(name) => {
                let name = pull.grammar.tags.names.name(name);
                let entered = enter(&self.path.reach.routes, &walks[walks.len() - 1], name.local());
                return self.enter_in_record(entered);
            }
            Event::End(_) if walks.len() == 1 => {
                if pull.source().is_empty() {
                    waiting.text += end_tag;
                }
                return self.end_record(pull);
            }
            Event::End(_) => drop(walks.pop()),
            _ => {}
        }
        Ok(())
    }

    fn end_record<R>(&mut self, pull: &Pull<R>) -> Result<()> {
        let Some(OpenRecord { waiting, .. }) = self.record.take() else { return Ok(()) };
        // Those that are in the backlog already are the outer ones.
        let entered = self.open.partition_point(|open| open.ticket.is_some());
        for (depth, open) in self.open.iter_mut().enumerate().skip(entered) {
            open.ticket =
                Some(self.backlog.push_ancestor(depth, [&open.start_tag, &open.end_tag])?);
        }
        self.backlog.push_record(&waiting)?;
        self.surroundings.get_or_insert_with(|| pull.surroundings());
        self.held_until = waiting.anchors.iter().map(|it| it.1).chain(self.held_until).min();
        self.close_finished_document()
    }
}
