//! Writes the values on a JSON tape as elements.

use arborxml_dom::__private::{ErrorInternals, OutputInternals, is_qname, quoted};
use arborxml_dom::{Error, ErrorKind, Output, Result, WriteOptions};

use super::tape::{Kind, Tape, too_deep};
use super::{COMMENT_KEY, TEXT_KEY};

/// The name of array items that no key names.
pub(super) const ITEM: &str = "item";

/// An object or array whose items from `next` to `end` are still to be written.
struct Frame<'t> {
    next: usize,
    end: usize,
    content: Content<'t>,
    /// False for the array of a repeated element, which has no element of its own.
    ends_element: bool,
}

#[derive(Clone, Copy)]
enum Content<'t> {
    Members,
    Items { name: &'t str },
    JsonMl,
}

pub(super) struct Builder<'t> {
    tape: &'t Tape<'t>,
    output: Output,
    open: Vec<Frame<'t>>,
    max_depth: usize,
    ordered: bool,
}

impl<'t> Builder<'t> {
    pub fn new(tape: &'t Tape<'t>, max_depth: usize, ordered: bool) -> Self {
        let output = Output::new(&WriteOptions::new());
        Self { tape, output, open: Vec::new(), max_depth, ordered }
    }

    /// Writes the items of an array as `name` elements inside the nested `parents`.
    pub fn list(&mut self, parents: &[impl AsRef<str>], name: &'t str, array: usize) -> Result<()> {
        for parent in parents {
            self.output.start(parent.as_ref())?;
        }
        for value in self.tape.children(array) {
            self.element(name, value)?;
        }
        parents.iter().try_for_each(|_| self.output.end())
    }

    /// Writes a value as one element. JsonML brings its own name.
    pub fn element(&mut self, name: &'t str, value: usize) -> Result<()> {
        if self.ordered {
            self.open_json_ml(value)?;
        } else {
            self.open_keyed(name, value)?;
        }
        while let Some(frame) = self.open.last_mut() {
            let (index, content) = (frame.next, frame.content);
            if index == frame.end {
                if frame.ends_element {
                    self.output.end()?;
                }
                self.open.pop();
                continue;
            }
            frame.next = self.tape.after(index);
            match content {
                Content::Members => self.member(index)?,
                Content::Items { name } => self.open_keyed(name, index)?,
                Content::JsonMl => self.json_ml_child(index)?,
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<String> {
        self.output.finish()
    }

    fn open_keyed(&mut self, name: &str, value: usize) -> Result<()> {
        let tape = self.tape;
        let kind = tape.items[value].kind;
        let attributes = tape
            .children(value)
            .take_while(|_| kind == Kind::Object)
            .filter_map(|key| Some((tape.items[key].text.strip_prefix('@')?, key)));
        let after_key = tape.items[value - 1].kind == Kind::Key;
        self.start(name, value - usize::from(after_key), attributes)?;
        match kind {
            Kind::Object => self.push(value + 1, value, Content::Members, true),
            Kind::Array => self.push(value + 1, value, Content::Items { name: ITEM }, true),
            _ => {
                self.text(value)?;
                self.output.end()?;
            }
        }
        Ok(())
    }

    fn member(&mut self, key: usize) -> Result<()> {
        let tape = self.tape;
        let (name, value) = (&*tape.items[key].text, key + 1);
        match name {
            TEXT_KEY => self.text(value),
            COMMENT_KEY if tape.items[value].kind == Kind::Array => {
                tape.children(value).try_for_each(|comment| self.comment(comment))
            }
            COMMENT_KEY => self.comment(value),
            _ if name.starts_with('@') => Ok(()),
            _ if tape.items[value].kind == Kind::Array => {
                self.check_name(name, key)?;
                self.push(value + 1, value, Content::Items { name }, false);
                Ok(())
            }
            _ => self.open_keyed(name, value),
        }
    }

    // element ::= '[' name (',' attributes)? (',' (string | element))* ']'
    fn open_json_ml(&mut self, array: usize) -> Result<()> {
        let tape = self.tape;
        let Some(name) = json_ml_name(tape, array) else {
            let message = "the ordered shape needs an array that starts with a name here";
            return Err(self.error(message, array));
        };
        let object = tape.children(array).nth(1).filter(|&at| tape.items[at].kind == Kind::Object);
        let keys = object.into_iter().flat_map(|object| tape.children(object));
        self.start(name, array + 1, keys.map(|key| (&*tape.items[key].text, key)))?;
        self.push(tape.after(object.unwrap_or(array + 1)), array, Content::JsonMl, true);
        Ok(())
    }

    fn json_ml_child(&mut self, index: usize) -> Result<()> {
        let tape = self.tape;
        if tape.scalar(index).is_some() {
            return self.text(index);
        }
        let name = json_ml_name(tape, index).unwrap_or_default();
        if name != COMMENT_KEY && !name.starts_with('?') {
            return self.open_json_ml(index);
        }
        let parts = tape.children(index).skip(1).map(|part| self.scalar(part));
        let text = parts.collect::<Result<String>>()?;
        let written = match name.strip_prefix('?') {
            Some(target) => self.output.processing_instruction(target, &text),
            None => self.output.comment(&text),
        };
        self.blame(written, index)
    }

    /// Starts an element. Each attribute is a name and the index of its key.
    fn start(
        &mut self,
        name: &str,
        index: usize,
        attributes: impl Iterator<Item = (&'t str, usize)>,
    ) -> Result<()> {
        self.check_name(name, index)?;
        if self.output.depth() >= self.max_depth {
            let offset = self.tape.items[index].offset;
            return Err(too_deep(self.max_depth).in_text(self.tape.source, offset));
        }
        let started = self.output.start(name);
        self.blame(started, index)?;
        for (name, key) in attributes {
            self.check_name(name, key)?;
            let written = self.output.attribute_as_given(name, self.scalar(key + 1)?);
            self.blame(written, key)?;
        }
        self.blame(self.output.check_tag(), index)
    }

    fn text(&mut self, value: usize) -> Result<()> {
        let text = self.scalar(value)?;
        let written = if text.is_empty() { Ok(()) } else { self.output.text(text) };
        self.blame(written, value)
    }

    fn comment(&mut self, value: usize) -> Result<()> {
        let written = self.output.comment(self.scalar(value)?);
        self.blame(written, value)
    }

    fn push(&mut self, next: usize, container: usize, content: Content<'t>, ends_element: bool) {
        self.open.push(Frame { next, end: self.tape.items[container].end, content, ends_element });
    }

    fn scalar(&self, value: usize) -> Result<&'t str> {
        let message = "text is needed here, not an object or an array";
        self.tape.scalar(value).ok_or_else(|| self.error(message, value))
    }

    fn check_name(&self, name: &str, index: usize) -> Result<()> {
        if is_qname(name) {
            return Ok(());
        }
        Err(self.error(&format!("{} is not an XML name", quoted(name)), index).with_hint(
            "a name starts with a letter or `_`, and goes on with letters, digits, `-`, `.` or `_`; \
             `FromJson::mend_names` turns keys into names",
        ))
    }

    fn blame(&self, written: Result<()>, index: usize) -> Result<()> {
        written.map_err(|error| self.error(error.message(), index))
    }

    fn error(&self, message: &str, index: usize) -> Error {
        let message = match self.tape.key_of(index) {
            Some(key) => format!("key {}: {message}", quoted(key)),
            None => message.to_owned(),
        };
        Error::new(ErrorKind::Convert, message)
            .in_text(self.tape.source, self.tape.items[index].offset)
    }
}

fn json_ml_name<'t>(tape: &'t Tape<'_>, array: usize) -> Option<&'t str> {
    let first = &tape.items[tape.children(array).next()?];
    (tape.items[array].kind == Kind::Array && first.kind == Kind::String).then_some(&first.text)
}

/// Whether every value on the tape is JsonML as we write it, and at least one has attributes or
/// child nodes, which no list of like things has.
pub(super) fn is_json_ml(tape: &Tape<'_>) -> bool {
    let kind = |index: usize| tape.items[index].kind;
    let is_record_list = tape.children(0).count() == 1 && json_ml_name(tape, 1).is_none();
    let list = usize::from(is_record_list);
    let mut nests = false;
    let is_node = |array: usize| {
        let name = json_ml_name(tape, array).unwrap_or_default();
        (name == COMMENT_KEY || is_qname(name.strip_prefix('?').unwrap_or(name)))
            && tape.children(array).enumerate().all(|(position, child)| {
                nests |= kind(child) != Kind::String;
                match kind(child) {
                    Kind::Object if position == 1 => {
                        tape.children(child).all(|key| kind(key + 1) == Kind::String)
                    }
                    other => matches!(other, Kind::String | Kind::Array),
                }
            })
    };
    kind(list) == Kind::Array
        && tape.children(list).all(|value| kind(value) == Kind::Array)
        && (list + 1..tape.items.len()).filter(|&index| kind(index) == Kind::Array).all(is_node)
        && nests
}
