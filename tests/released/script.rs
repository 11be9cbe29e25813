//! Seeded scripts of `Output` calls, valid and not. They use only what the release has.

use arborxml::{Name, Output, Result, Tag, ToXml, WriteOptions, Writer};

const LOCALS: [&str; 7] = ["a", "b", "item", "é", "a-name-of-over-sixteen-bytes", "space", "x.y"];
const PREFIXES: [&str; 5] = ["", "", "p", "q", "ns1"];
const URIS: [&str; 5] = ["", "urn:1", "urn:2", "urn:a&b", "http://www.w3.org/XML/1998/namespace"];
const TEXTS: [&str; 10] = [
    "1",
    "",
    " ",
    "]]",
    "]]>",
    "a < b & \"c\"",
    "line\r\nbreak\t",
    "preserve",
    "a plain text that is longer than a vector",
    "\u{FFFD}-",
];
const MARKUP: [&str; 7] =
    ["<r k='1'>&amp;<s/></r>", ">", "]", "x\r", "\n<!--c-->", "<z:r xmlns:z='u'/>", "<![CDATA[]]>"];

#[derive(Clone, Debug)]
pub enum Call {
    Element { name: Name, is_as_written: bool, content: Vec<Call> },
    Leaf(Name, String),
    Attribute(Name, String),
    Declare(String, String),
    Text(String),
    Cdata(String),
    Comment(String),
    Instruction(String),
    Raw(String),
    KeepInline,
    List(List),
}

/// Derived, so that its items may be written on several threads.
#[derive(Clone, Debug, ToXml)]
#[xml("list")]
pub struct List {
    items: Vec<Call>,
}

impl ToXml for Call {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        match self {
            Self::Element { name, is_as_written, content } => {
                if *is_as_written { out.start(name.local()) } else { out.start(name) }?;
                content.iter().try_for_each(|call| tag.write(out, call))?;
                out.end()
            }
            Self::Leaf(name, text) => out.text_element(name, text),
            Self::Attribute(name, value) => out.attribute(name, value),
            Self::Declare(prefix, uri) => out.declare(prefix, uri),
            Self::Text(text) => out.text(text),
            Self::Cdata(text) => out.cdata(text),
            Self::Comment(text) => out.comment(text),
            Self::Instruction(data) => out.processing_instruction("target", data),
            Self::Raw(xml) => out.raw(xml),
            Self::KeepInline => {
                out.keep_inline();
                Ok(())
            }
            Self::List(list) => Tag::default().write(out, list),
        }
    }
}

struct Generator {
    state: u64,
    /// One name in this many has a namespace.
    namespace_rarity: usize,
    /// One child in this many is text.
    text_rarity: usize,
    /// One name or text in this many cannot be written.
    fault_rarity: usize,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        match self.one_in(self.fault_rarity) {
            true => ["\0", "--", "a:b", "?>"][self.below(4)].to_owned(),
            false => choices[self.below(choices.len())].to_owned(),
        }
    }

    fn name(&mut self, local: String) -> Name {
        match self.one_in(self.namespace_rarity) {
            true => {
                Name::new(local).with_namespace(self.pick(&URIS)).with_prefix(self.pick(&PREFIXES))
            }
            false => Name::new(local),
        }
    }

    fn element_name(&mut self) -> Name {
        // Ever new names crowd the table of names.
        let local =
            if self.one_in(4) { format!("n{}", self.below(9999)) } else { self.pick(&LOCALS) };
        self.name(local)
    }

    fn element(&mut self, levels: usize) -> Call {
        let mut content = Vec::new();
        if self.one_in(self.namespace_rarity.max(self.fault_rarity / 50)) {
            content.push(Call::Declare(self.pick(&PREFIXES), self.pick(&URIS[1..4])));
        }
        let first = self.below(LOCALS.len());
        for local in LOCALS[first..].iter().take(self.below(3)) {
            let local = self.pick(&[local]);
            content.push(Call::Attribute(self.name(local), self.pick(&TEXTS)));
        }
        for _ in 0..self.below(5) {
            content.push(self.child(levels));
        }
        Call::Element { name: self.element_name(), is_as_written: self.one_in(3), content }
    }

    fn child(&mut self, levels: usize) -> Call {
        if self.one_in(self.text_rarity) {
            return match self.below(5) {
                0 | 1 => Call::Text(self.pick(&TEXTS)),
                2 => Call::Cdata(self.pick(&TEXTS)),
                3 => Call::Raw(self.pick(&MARKUP[..4])),
                _ if self.one_in(4) => Call::KeepInline,
                _ => Call::Raw(self.pick(&MARKUP)),
            };
        }
        match self.below(12) {
            0 => Call::Comment(self.pick(&TEXTS)),
            1 => Call::Instruction(self.pick(&TEXTS)),
            2..7 if levels > 0 => self.element(levels - 1),
            _ => Call::Leaf(self.element_name(), self.pick(&TEXTS)),
        }
    }
}

/// One element. For every sixteenth seed it holds a list that is long enough to be split.
pub fn script(seed: u64) -> Call {
    let state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut generator = Generator { state, namespace_rarity: 3, text_rarity: 3, fault_rarity: 150 };
    if !seed.is_multiple_of(16) {
        return generator.element(4);
    }
    generator.namespace_rarity = [4, 3000, 1 << 30][generator.below(3)];
    generator.text_rarity = [3, 2000, 1 << 30][generator.below(3)];
    generator.fault_rarity = [20_000, 1 << 30, 1 << 30][generator.below(3)];
    let length = [600, 2500, 5000][generator.below(3)];
    let items = (0..length).map(|_| generator.child(2)).collect();
    let last = if generator.one_in(3) { Call::Text("late".into()) } else { generator.child(1) };
    let content = vec![generator.child(1), Call::List(List { items }), last];
    Call::Element { name: generator.element_name(), is_as_written: false, content }
}

pub fn layouts() -> [WriteOptions; 2] {
    let indented = WriteOptions::new().indent(" ", "\t").declaration(true).expand_empty(true);
    [WriteOptions::new(), indented]
}

/// The text or the error of each way to write `call`.
pub fn outcomes(call: &Call) -> Vec<String> {
    let streamed = |options: &WriteOptions| {
        let mut writer = Writer::with_options(Vec::new(), options);
        writer.start("stream")?;
        // What is refused must leave no trace in what follows.
        let refusal = writer.value(call).err().map(|error| error.to_string());
        writer.text_element("after", "1")?;
        writer.end()?;
        Ok(format!("{refusal:?} {}", String::from_utf8_lossy(&writer.finish()?)))
    };
    let mut results = vec![arborxml::to_document(call).map(|doc| doc.to_string())];
    for options in layouts() {
        results.push(arborxml::to_string_with(call, &options));
        results.push(streamed(&options));
    }
    results.into_iter().map(|result| result.unwrap_or_else(|error| format!("{error:?}"))).collect()
}
