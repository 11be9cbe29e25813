//! The fields of structs and maps, and the items of lists.

use arborxml_dom::__private::OutputInternals;
use serde::Serialize;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};

use super::markup::{Name, Target, Written};
use super::{Context, Nones, Outcome, Refusal, text};
use crate::serde::{TEXT, VALUE};
use crate::space::words;

impl Context<'_> {
    pub(super) fn write_text<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<Written> {
        self.scratch.clear();
        text::append(&mut self.scratch, value)?;
        self.out.text(&self.scratch)?;
        Ok(if self.scratch.is_empty() { Written::Nothing } else { Written::Text })
    }

    #[inline]
    fn write_attribute<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Outcome<()> {
        self.scratch.clear();
        let is_some = text::append(&mut self.scratch, value)
            .map_err(|refusal| self.out.placed(refusal.0, &format!("/@{name}")))?;
        // An empty declaration would not be well-formed, or would change the namespace.
        if is_some || (self.nones == Nones::Empty && !name.starts_with("xmlns")) {
            self.out.attribute(name, &self.scratch)?;
        }
        Ok(())
    }
}

/// One pass over a struct or map.
pub(super) struct Fields<'a, 'o> {
    context: &'a mut Context<'o>,
    is_second_pass: bool,
    content_fields: usize,
    open_elements: usize,
    /// In a map, the key whose value comes next.
    key: String,
}

impl<'a, 'o> Fields<'a, 'o> {
    #[inline]
    pub fn new(context: &'a mut Context<'o>, is_second_pass: bool, open_elements: usize) -> Self {
        Self { context, is_second_pass, content_fields: 0, open_elements, key: String::new() }
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Outcome<()> {
        let attribute = key.strip_prefix('@');
        self.content_fields += usize::from(attribute.is_none());
        match (attribute, self.is_second_pass) {
            (Some(name), false) => self.context.write_attribute(name, value),
            (None, true) if key == TEXT => self.context.write_text(value).map(drop),
            (None, true) if key == VALUE => self.context.write(value, Target::Content).map(drop),
            (None, true) => self.context.write(value, Target::Field(Name::Plain(key))).map(drop),
            _ => Ok(()),
        }
    }

    #[inline]
    fn finish(self) -> Outcome<Written> {
        Ok(Written::Pass { content_fields: self.content_fields, open_elements: self.open_elements })
    }
}

macro_rules! structure {
    ($($trait:ident),*) => {$(
        impl $trait for Fields<'_, '_> {
            type Ok = Written;
            type Error = Refusal;

            #[inline]
            fn serialize_field<T: Serialize + ?Sized>(
                &mut self,
                key: &'static str,
                value: &T,
            ) -> Outcome<()> {
                self.field(key, value)
            }

            #[inline]
            fn end(self) -> Outcome<Written> {
                self.finish()
            }
        }
    )*};
}

structure!(SerializeStruct, SerializeStructVariant);

impl SerializeMap for Fields<'_, '_> {
    type Ok = Written;
    type Error = Refusal;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome<()> {
        self.key.clear();
        text::append(&mut self.key, key).map(drop)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        let key = std::mem::take(&mut self.key);
        let written = self.field(&key, value);
        self.key = key;
        written
    }

    fn end(self) -> Outcome<Written> {
        self.finish()
    }
}

pub(super) struct List<'a, 'o> {
    context: &'a mut Context<'o>,
    /// Where each item goes.
    target: Target<'a>,
    /// The items so far, while they are to be one text.
    words: Option<String>,
    last: Written,
    has_outer_element: bool,
}

impl<'a, 'o> List<'a, 'o> {
    #[inline]
    pub fn of(context: &'a mut Context<'o>, target: Target<'a>) -> Self {
        Self { context, target, words: None, last: Written::Nothing, has_outer_element: false }
    }

    /// A list that is one text, in an element if it has a name.
    pub fn of_words(context: &'a mut Context<'o>, name: Option<Name<'a>>) -> Self {
        let target = name.map_or(Target::ContentItem, Target::Item);
        Self { words: Some(String::new()), ..Self::of(context, target) }
    }

    pub fn inside(self, outer: Option<Name<'_>>) -> Outcome<Self> {
        outer.map_or(Ok(()), |outer| outer.start(self.context.out))?;
        Ok(Self { has_outer_element: outer.is_some(), ..self })
    }

    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
        if let Some(text) = &mut self.words {
            if !matches!(self.target, Target::Item(_)) || text::is_scalar(value) {
                return text::append_word(text, value);
            }
            self.spread_words()?;
        }
        match self.context.write(value, self.target)? {
            Written::Text if self.last == Written::Text => {
                let message = "two items of text in a row would read back as one";
                return Err(Refusal::new(message, "use `$text` for a list of words"));
            }
            Written::Nothing => {}
            written => self.last = written,
        }
        Ok(())
    }

    /// An item is a struct, so each one repeats the element after all.
    fn spread_words(&mut self) -> Outcome<()> {
        for word in words(&self.words.take().unwrap_or_default()) {
            self.context.write(word, self.target)?;
        }
        Ok(())
    }

    #[inline]
    fn finish(self) -> Outcome<Written> {
        if self.has_outer_element {
            self.context.out.end()?;
        }
        match self.words {
            Some(text) => self.context.write(&text, self.target),
            None => Ok(self.last),
        }
    }
}

macro_rules! list {
    ($($trait:ident $method:ident,)*) => {$(
        impl $trait for List<'_, '_> {
            type Ok = Written;
            type Error = Refusal;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome<()> {
                self.item(value)
            }

            #[inline]
            fn end(self) -> Outcome<Written> {
                self.finish()
            }
        }
    )*};
}

list! {
    SerializeSeq serialize_element,
    SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field,
    SerializeTupleVariant serialize_field,
}
