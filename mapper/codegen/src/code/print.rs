//! Prints items as Rust source, laid out as rustfmt does by default.

use std::collections::BTreeSet;

use super::identifiers::{Case, Scope, is_identifier, words};
use super::{CodeOptions, Item, Kind, Member, Type, docs, literal};

const LINE_WIDTH: usize = 100;
/// The most that the arguments of an attribute take on one line.
const ARGUMENTS_WIDTH: usize = 70;
const INDENT: &str = "    ";

/// What becomes of a line that is too long.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LongLines {
    Broken,
    Kept,
}

/// The source of a module. `module_docs` gives the doc comment of each module inside it.
pub(crate) fn print(
    items: &[Item],
    options: &CodeOptions,
    long_lines: LongLines,
    module_docs: impl Fn(&str) -> String,
) -> String {
    let mut printer =
        Printer { items, options, long_lines, code: String::new(), module: "", depth: 0 };
    printer.module_body();
    let modules: BTreeSet<_> = items.iter().map(|item| item.module.as_str()).collect();
    for module in modules.into_iter().filter(|module| !module.is_empty()) {
        printer.line("");
        printer.docs(&[module_docs(module)]);
        printer.module = module;
        printer.block(&format!("pub mod {module}"), Printer::module_body);
    }
    printer.code
}

/// The crates beside `arborxml` whose types the items use, and serde if they derive from it.
pub(crate) fn other_crates(items: &[Item], options: &CodeOptions) -> BTreeSet<&'static str> {
    let crates = types_in(items.iter()).filter_map(first_segment);
    let crates = crates.filter(|name| !matches!(*name, "arborxml" | "xsd"));
    let has_serde = options.derives.iter().any(|path| path.split("::").any(|it| it == "serde"));
    crates.chain(has_serde.then_some("serde")).collect()
}

/// A comment that names the features and the other crates which the items need.
pub(crate) fn needs(items: &[Item], options: &CodeOptions) -> String {
    let crates = other_crates(items, options);
    // Each crate's feature has the crate's name.
    let features: Vec<_> = ["derive"].iter().chain(&crates).map(|name| literal(name)).collect();
    let others: String = crates.iter().map(|name| format!(", and {name}")).collect();
    format!("// Needs arborxml with features = [{}]{others}.\n", features.join(", "))
}

fn types_in<'i>(items: impl Iterator<Item = &'i Item>) -> impl Iterator<Item = &'i Type> {
    items.flat_map(|item| &item.members).flat_map(|member| &member.value).flat_map(Type::layers)
}

fn first_segment(value: &Type) -> Option<&'static str> {
    match *value {
        Type::Path(path) | Type::Generic(path, _) => Some(path.split_once("::")?.0),
        Type::Item(_) => None,
    }
}

struct Printer<'i> {
    items: &'i [Item],
    options: &'i CodeOptions,
    long_lines: LongLines,
    code: String,
    /// The module that is being printed.
    module: &'i str,
    depth: usize,
}

impl Printer<'_> {
    fn module_body(&mut self) {
        let own: Vec<_> = self.items.iter().filter(|item| item.module == self.module).collect();
        let start = self.code.len();
        if types_in(own.iter().copied()).any(|value| first_segment(value) == Some("xsd")) {
            self.line("use arborxml::xsd;");
        }
        if own.iter().any(|item| item.kind != Kind::Alias) {
            self.line("use arborxml::{FromXml, ToXml};");
        }
        let siblings = types_in(own.iter().copied()).filter_map(|value| match value {
            Type::Item(index) if !self.module.is_empty() => {
                Some(self.items[*index].module.as_str())
            }
            _ => None,
        });
        let mut siblings: BTreeSet<_> = siblings.collect();
        siblings.retain(|sibling| !sibling.is_empty() && *sibling != self.module);
        for sibling in siblings {
            // A group each, since editions of rustfmt sort names with digits differently.
            self.separate(start);
            self.line(&format!("use super::{sibling};"));
        }
        for item in own {
            self.separate(start);
            self.item(item);
        }
    }

    /// Leaves a blank line, if anything has been printed since `start`.
    fn separate(&mut self, start: usize) {
        if self.code.len() > start {
            self.line("");
        }
    }

    fn item(&mut self, item: &Item) {
        self.docs(&item.docs);
        let name = &item.name;
        let first_value = || item.members.iter().flat_map(|member| &member.value).next();
        let content = first_value().map(|value| self.spell(value)).unwrap_or_default();
        if item.kind == Kind::Alias {
            return self.breakable(&format!("pub type {name} ="), &format!("{content};"));
        }
        self.heading(item);
        match item.kind {
            Kind::Struct if item.members.is_empty() && !self.options.has_origin => {
                self.line(&format!("pub struct {name} {{}}"));
            }
            Kind::Struct => self.block(&format!("pub struct {name}"), |this| this.fields(item)),
            Kind::Enum => self.enumeration(item),
            _ => self.tuple(
                &format!("pub struct {name}"),
                &format!("#[xml(list)] pub {content}"),
                ";",
            ),
        }
    }

    fn heading(&mut self, item: &Item) {
        let mut derives = vec!["Debug", "Clone", "PartialEq"];
        if item.members.iter().all(|member| member.value.is_none()) && item.kind == Kind::Enum {
            derives = vec!["Debug", "Clone", "Copy", "PartialEq", "Eq", "Hash"];
        }
        derives.extend(["FromXml", "ToXml"]);
        for further in &self.options.derives {
            let is_by_hand = further == "Default" && needs_default_by_hand(item);
            if !derives.contains(&further.as_str()) && !is_by_hand {
                derives.push(further);
            }
        }
        self.derives(&derives);
        if item.may_be_unused {
            self.line("#[allow(dead_code)]");
        }
        if item.kind == Kind::Enum {
            self.allow_variant_names(item);
        }
        let denies = self.options.denies_unknown && item.kind == Kind::Struct;
        self.rules(
            &[&item.rules[..], &Vec::from_iter(denies.then(|| "deny_unknown".to_owned()))].concat(),
        );
        let bindings = item.prefixes.iter().map(|(prefix, uri)| match is_identifier(prefix) {
            true => format!("{prefix} = {}", literal(uri)),
            false => format!("{} = {}", literal(prefix), literal(uri)),
        });
        self.arguments("#[xml(xmlns(", &bindings.collect::<Vec<_>>(), "))]");
    }

    /// The names are the schema's, so clippy's advice on them cannot be taken.
    fn allow_variant_names(&mut self, item: &Item) {
        let names = || item.members.iter().map(|variant| variant.name.as_str());
        let all_share = |word: fn(&[String]) -> Option<&String>| {
            let shared: BTreeSet<_> = names().map(|name| word(&words(name)).cloned()).collect();
            shared.len() == 1
        };
        let repeats_enum =
            names().any(|name| name.starts_with(&item.name) || name.ends_with(&item.name));
        let is_repetitive = repeats_enum || all_share(<[_]>::first) || all_share(<[_]>::last);
        if is_repetitive && item.members.len() > 2 {
            self.line("#[allow(clippy::enum_variant_names)]");
        }
        if names().chain([item.name.as_str()]).any(is_all_capitals) {
            self.line("#[allow(clippy::upper_case_acronyms)]");
        }
    }

    fn fields(&mut self, item: &Item) {
        let origin = self.options.has_origin.then(|| {
            let mut names = Scope::new(Case::Field);
            item.members.iter().for_each(|field| drop(names.claim_text("", &field.name, "")));
            let name = names.claim_text("xml", "origin", "");
            Member::new(name, ["origin".to_owned()], Type::Path("arborxml::Origin"))
        });
        for field in item.members.iter().chain(&origin) {
            self.docs(&field.docs);
            self.rules(&field.rules);
            let value = field.value.as_ref().map(|value| self.spell(value)).unwrap_or_default();
            self.breakable(&format!("pub {}:", field.name), &format!("{value},"));
        }
    }

    fn enumeration(&mut self, item: &Item) {
        let has_default = self.options.derives.iter().any(|derive| derive == "Default");
        self.block(&format!("pub enum {}", item.name), |this| {
            for (index, variant) in item.members.iter().enumerate() {
                this.docs(&variant.docs);
                if has_default && index == 0 && !needs_default_by_hand(item) {
                    this.line("#[default]");
                }
                this.rules(&variant.rules);
                match &variant.value {
                    Some(value) => this.tuple(&variant.name, &this.spell(value), ","),
                    None => this.line(&format!("{},", variant.name)),
                }
            }
        });
        if has_default && needs_default_by_hand(item) {
            self.line("");
            self.block(&format!("impl Default for {}", item.name), |this| {
                let first = format!("Self::{}(Default::default())", item.members[0].name);
                this.block("fn default() -> Self", |this| this.line(&first));
            });
        }
    }

    fn spell(&self, value: &Type) -> String {
        match value {
            Type::Path(path) => (*path).to_owned(),
            Type::Generic(generic, inner) => format!("{generic}<{}>", self.spell(inner)),
            Type::Item(index) => match &self.items[*index] {
                Item { name, module, .. } if module == self.module => name.clone(),
                Item { name, module, .. } if module.is_empty() => format!("super::{name}"),
                Item { name, module, .. } => format!("{module}::{name}"),
            },
        }
    }

    fn docs(&mut self, paragraphs: &[String]) {
        let width = LINE_WIDTH - self.depth * INDENT.len() - "/// ".len();
        for (index, paragraph) in paragraphs.iter().enumerate() {
            if index > 0 {
                self.line("///");
            }
            docs::wrap(paragraph, width).iter().for_each(|line| self.line(&format!("/// {line}")));
        }
    }

    fn derives(&mut self, derives: &[&str]) {
        let list = derives.join(", ");
        // rustfmt keeps four columns spare here.
        if self.fits(&format!("#[derive({list})]{INDENT}")) {
            return self.line(&format!("#[derive({list})]"));
        }
        self.line("#[derive(");
        match self.fits(&format!("{INDENT}{list}")) {
            true => self.line(&format!("{INDENT}{list},")),
            false => derives.iter().for_each(|derive| self.line(&format!("{INDENT}{derive},"))),
        }
        self.line(")]");
    }

    fn rules(&mut self, rules: &[String]) {
        self.arguments("#[xml(", rules, ")]");
    }

    /// An attribute, unless it has no arguments.
    fn arguments(&mut self, open: &str, arguments: &[String], close: &str) {
        let Some((last, others)) = arguments.split_last() else { return };
        let list = arguments.join(", ");
        let line = format!("{open}{list}{close}");
        let is_short = others.is_empty() || list.chars().count() <= ARGUMENTS_WIDTH;
        if self.long_lines == LongLines::Kept || (is_short && self.fits(&format!("{line} "))) {
            return self.line(&line);
        }
        self.line(open);
        others.iter().for_each(|argument| self.line(&format!("{INDENT}{argument},")));
        self.line(&format!("{INDENT}{last}"));
        self.line(close);
    }

    /// `head(content)` and then `end`.
    fn tuple(&mut self, head: &str, content: &str, end: &str) {
        let line = format!("{head}({content}){end}");
        if self.fits(&line) {
            return self.line(&line);
        }
        self.line(&format!("{head}("));
        self.line(&format!("{INDENT}{content},"));
        self.line(&format!("){end}"));
    }

    fn breakable(&mut self, head: &str, tail: &str) {
        let line = format!("{head} {tail}");
        if self.fits(&line) {
            return self.line(&line);
        }
        self.line(head);
        self.line(&format!("{INDENT}{tail}"));
    }

    fn block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line("}");
    }

    fn fits(&self, line: &str) -> bool {
        let width = self.depth * INDENT.len() + line.chars().count();
        self.long_lines == LongLines::Kept || width <= LINE_WIDTH
    }

    fn line(&mut self, line: &str) {
        if !line.is_empty() {
            self.code.extend(std::iter::repeat_n(INDENT, self.depth));
        }
        self.code.extend([line, "\n"]);
    }
}

/// `Default` can only be derived for an enum by way of a unit variant.
fn needs_default_by_hand(item: &Item) -> bool {
    item.kind == Kind::Enum && item.members.first().is_some_and(|first| first.value.is_some())
}

fn is_all_capitals(name: &str) -> bool {
    name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_uppercase())
}
