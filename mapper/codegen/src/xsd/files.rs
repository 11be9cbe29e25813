//! Follows `include`, `import` and `redefine` to local files. Nothing is ever fetched.

use std::path::{Path, PathBuf};

use arborxml_dom::__private::ErrorInternals;
use arborxml_dom::{Document, Error, ErrorKind, NodeId, Result};
use foldhash::HashMap;

use super::grammar;
use super::{Definition, XML, XSD};

/// One schema document. A file without a namespace of its own is loaded once for each namespace
/// that includes it.
#[derive(Debug)]
pub(crate) struct SchemaFile {
    pub path: PathBuf,
    pub document: Document,
    /// The target namespace, or the empty string.
    pub namespace: String,
    /// Whether the namespace is that of the file which includes this one.
    pub is_chameleon: bool,
    /// Whether the user named this file, or one that includes it.
    pub is_named: bool,
    pub is_built_in: bool,
}

/// An `include`, `import` or `redefine`.
#[derive(Clone, Copy)]
struct Reference {
    file: usize,
    node: NodeId,
}

#[derive(Default)]
struct Loader {
    files: Vec<SchemaFile>,
    /// The index of each file, by its canonical path and its namespace.
    known: HashMap<(PathBuf, String), usize>,
    /// How many of the first files were given by the user.
    given_count: usize,
    /// Pairs of a file and one that it includes or redefines.
    inclusions: Vec<(usize, usize)>,
}

/// The given files, then all that they lead to, and last the built-in one for `xml:` attributes.
pub(crate) fn load(paths: &[PathBuf]) -> Result<Vec<SchemaFile>> {
    let mut loader = Loader::default();
    for path in paths {
        let file = read(path)?;
        loader.add(SchemaFile { is_named: true, ..file });
    }
    loader.given_count = loader.files.len();

    let mut unplaced = Vec::new();
    let mut next = 0;
    while let Some(file) = loader.files.get(next) {
        let children = Definition::schema_of(file).children();
        let references: Vec<_> = children
            .filter(|child| matches!(child.kind(), "include" | "import" | "redefine"))
            .map(|child| Reference { file: next, node: child.node.id() })
            .collect();
        for reference in references {
            if !loader.follow(reference)? {
                unplaced.push(reference);
            }
        }
        next += 1;
    }
    // Only now is it known whether some other file led to the namespace.
    unplaced.into_iter().try_for_each(|reference| loader.check_present(reference))?;
    loader.mark_included_as_named();

    let built_in = parse(Path::new("xml.xsd"), Document::parse(include_str!("xml.xsd"))?)?;
    loader.files.retain(|file| file.namespace != XML);
    loader.files.push(SchemaFile { is_built_in: true, ..built_in });
    Ok(loader.files)
}

fn read(path: &Path) -> Result<SchemaFile> {
    // The parser's hints name its options, and schemas are read without any.
    let document = Document::open(path).map_err(ErrorInternals::without_hint)?;
    parse(path, document)
}

fn parse(path: &Path, document: Document) -> Result<SchemaFile> {
    let root = document.root_element();
    if root.namespace() != Some(XSD) || root.local_name() != "schema" {
        let message = format!("expected an XML Schema, found <{}>", root.qualified_name());
        let hint = format!("the root of a schema is <schema> in namespace {XSD}");
        return Err(Error::custom(message).with_hint(hint).at(root).in_file(path));
    }
    let mut file = SchemaFile {
        path: path.to_owned(),
        document,
        namespace: String::new(),
        is_chameleon: false,
        is_named: false,
        is_built_in: false,
    };
    file.namespace = Definition::schema_of(&file).get("targetNamespace").unwrap_or_default();
    grammar::check(Definition::schema_of(&file))?;
    Ok(file)
}

impl Loader {
    fn add(&mut self, file: SchemaFile) -> usize {
        let key = (canonical(&file.path), file.namespace.clone());
        *self.known.entry(key).or_insert_with(|| {
            self.files.push(file);
            self.files.len() - 1
        })
    }

    fn definition(&self, reference: Reference) -> Definition<'_> {
        let schema = Definition::schema_of(&self.files[reference.file]);
        Definition {
            node: schema.file.document.get(reference.node).unwrap_or(schema.node),
            ..schema
        }
    }

    /// Loads what `reference` names, and says whether it was found.
    fn follow(&mut self, reference: Reference) -> Result<bool> {
        let definition = self.definition(reference);
        let is_import = definition.kind() == "import";
        let namespace = wanted_namespace(definition);
        if is_import && namespace == XML {
            return Ok(true);
        }
        let location = definition.get("schemaLocation");
        let exact = location.as_deref().and_then(local_path);
        let exact = exact.map(|path| folder_of(definition.file).join(path));
        // A device or a pipe could be read for ever.
        let candidates = match exact.filter(|path| path.is_file()) {
            Some(path) => vec![path],
            None if is_import && self.is_given(&namespace) => return Ok(true),
            None => self.files_beside(definition, location.as_deref().unwrap_or(&namespace)),
        };
        let mut mismatch = None;
        for path in candidates {
            let index = match self.known.get(&(canonical(&path), namespace.clone())) {
                Some(&index) => index,
                None => match read(&path)? {
                    file if file.namespace == namespace => self.add(file),
                    file if file.namespace.is_empty() && !is_import => {
                        self.add(SchemaFile { namespace, is_chameleon: true, ..file })
                    }
                    file => {
                        mismatch.get_or_insert(file);
                        continue;
                    }
                },
            };
            self.inclusions.extend((!is_import).then_some((reference.file, index)));
            return Ok(true);
        }
        match mismatch {
            Some(file) if location.is_some() && !self.is_given(&namespace) || !is_import => {
                let (wanted, found) = (describe(&namespace), describe(&file.namespace));
                let message = format!(
                    "expected a schema for {wanted}, but {} is for {found}",
                    file.path.display()
                );
                Err(self.definition(reference).error(message))
            }
            _ => Ok(false),
        }
    }

    fn is_given(&self, namespace: &str) -> bool {
        self.files[..self.given_count].iter().any(|file| file.namespace == namespace)
    }

    /// The files that are named like the end of `location`, beside the referring or a given file.
    fn files_beside(&self, reference: Definition<'_>, location: &str) -> Vec<PathBuf> {
        let name = file_name(location);
        let neighbours = [reference.file].into_iter().chain(&self.files[..self.given_count]);
        let folders = neighbours.map(folder_of);
        let paths =
            folders.flat_map(|folder| [folder.join(&name), folder.join(format!("{name}.xsd"))]);
        paths.filter(|path| path.is_file()).collect()
    }

    /// Refuses a reference for which no file was found, unless nothing is missing because of it.
    fn check_present(&self, reference: Reference) -> Result<()> {
        let definition = self.definition(reference);
        let namespace = wanted_namespace(definition);
        let message = if definition.kind() == "import" {
            let is_loaded = self.files.iter().any(|file| file.namespace == namespace);
            // An import without a place only permits references, each of which is checked.
            if is_loaded || namespace == XSD || definition.get("schemaLocation").is_none() {
                return Ok(());
            }
            format!("the schema for {} is missing", describe(&namespace))
        } else {
            format!("a schema that {definition} names is missing")
        };
        let location = definition.require("schemaLocation")?;
        let cause = if local_path(&location).is_some() { "is no file" } else { "is never fetched" };
        let hint = match definition.kind() {
            "import" => "name that schema too, or save it beside this one as",
            _ => "save it beside this one as",
        };
        let error =
            definition.error_of_kind(ErrorKind::Io, format!("{message}: {location} {cause}"));
        Err(error.with_hint(format!("{hint} {}", file_name(&location))))
    }

    fn mark_included_as_named(&mut self) {
        let mut pending: Vec<_> = (0..self.given_count).collect();
        while let Some(named) = pending.pop() {
            for &(_, included) in self.inclusions.iter().filter(|(from, _)| *from == named) {
                if !std::mem::replace(&mut self.files[included].is_named, true) {
                    pending.push(included);
                }
            }
        }
    }
}

fn wanted_namespace(reference: Definition<'_>) -> String {
    match reference.kind() {
        "import" => reference.get("namespace").unwrap_or_default(),
        _ => reference.file.namespace.clone(),
    }
}

pub(super) fn describe(namespace: &str) -> String {
    if namespace.is_empty() { "no namespace".to_owned() } else { format!("namespace {namespace}") }
}

fn folder_of(file: &SchemaFile) -> &Path {
    file.path.parent().unwrap_or(Path::new(""))
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The path that a `schemaLocation` gives, unless it is on another machine.
fn local_path(location: &str) -> Option<PathBuf> {
    let location = location.replace('\\', "/");
    let path = match location.strip_prefix("file:") {
        Some(rest) => rest.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(rest),
        // One letter before a colon is a drive.
        None if location.find(':').is_some_and(|end| end > 1 && !location[..end].contains('/')) => {
            return None;
        }
        None => &location,
    };
    // Checked after decoding: on Windows, `//host/share` would open a connection.
    let path = percent_decoded(path).replace('\\', "/");
    (!path.starts_with("//")).then(|| path.into())
}

/// The last part of a URL, a URN or a path.
fn file_name(location: &str) -> String {
    let path = percent_decoded(location.split(['?', '#']).next().unwrap_or(location));
    path.rsplit(['/', '\\', ':']).find(|part| !part.is_empty()).unwrap_or_default().to_owned()
}

fn percent_decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}
