//! What connects arborxml's own crates, whose versions are pinned to each other. It is not API,
//! and changes without notice.
//!
//! Each trait lends those crates some methods that are private to this one, and documented there.

#![allow(missing_docs)]

use std::io::{Read, Write};

pub use crate::base::chars::{
    is_ncname, is_qname, listed_prefixes, mentioned_prefixes, possible_prefixes, shared_ends,
};
pub use crate::base::error::quoted;
pub use crate::base::memory::append;
pub use crate::base::name_path::{NamePath, NameStep};
pub use crate::base::spool::Spool;
pub use crate::base::threads::{in_order, may_share};
use crate::base::{Error, NameRef, ParseOptions, Result, Warning};
use crate::edit::Place;
pub use crate::edit::{AttributeEdit, Replacement, Revision};
use crate::output::Output;
pub use crate::output::{Notes, WriteItem};
pub use crate::query::PathStart;
use crate::query::Query;
pub use crate::query::reach::Reach;
pub use crate::stream::{Found, PlacedRecord, RecordPath, Section, SectionText, Sections};
use crate::stream::{Reader, Writer};
use crate::syntax::Token;
pub use crate::syntax::decode::decode_text;
use crate::tree::{Document, Node, NodeId};
pub use crate::tree::{Identity, NamedChild, NodeKey, Remark};

/// Declares a trait, and implements each of its functions by the type's own of that name.
macro_rules! lend {
    (
        $name:ident for $([$($generics:tt)*])? {$type:ty}
        $(fn $function:ident $signature:tt $(-> $result:ty)? = $arguments:tt;)*
    ) => {
        pub trait $name: Sized {
            $(fn $function $signature $(-> $result)?;)*
        }

        impl $(<$($generics)*>)? $name for $type {
            $(
                #[inline(always)]
                fn $function $signature $(-> $result)? {
                    Self::$function $arguments
                }
            )*
        }
    };
}

lend! {
    DocumentInternals for {Document}
    fn name_count(&self) -> u32 = (self);
    fn name_at(&self, key: u32) -> NameRef<'_> = (self, key);
    fn names_serial(&self) -> u64 = (self);
    fn has_had(&self, id: NodeId) -> bool = (self, id);
    fn remark(&self, element: NodeId) -> Remark = (self, element);
    fn remark_mut(&mut self, element: NodeId) -> &mut Remark = (self, element);
    fn insert_clone(&mut self, place: Place, element: Node<'_>, with_comments: bool) -> Result<NodeId> = (self, place, element, with_comments);
    fn revise(&mut self, id: NodeId, revision: Revision) -> Result<()> = (self, id, revision);
    fn edit_attributes(&mut self, id: NodeId, edits: Vec<AttributeEdit<'_>>) -> Result<()> = (self, id, edits);
}

lend! {
    NodeInternals for {Node<'_>}
    fn key(self) -> NodeKey = (self);
    fn name_key(self) -> u32 = (self);
    fn has_attributes_or_declarations(self) -> bool = (self);
    fn cold_children(self) -> Option<Vec<NamedChild>> = (self);
    fn has_own_text(self) -> bool = (self);
    fn to_record(self) -> Result<Document> = (self);
}

lend! {
    ErrorInternals for {Error}
    fn in_file(self, file: &std::path::Path) -> Self = (self, file);
    fn with_source_of(self, other: &Error) -> Self = (self, other);
    fn in_text(self, text: &str, offset: usize) -> Self = (self, text, offset);
    fn without_hint(self) -> Self = (self);
    fn near(self, node: Node<'_>) -> Self = (self, node);
}

lend! {
    QueryInternals for {Query}
    fn binds(&self, variable: &str) -> bool = (self, variable);
    fn uses_position(&self) -> bool = (self);
    fn path_starts(&self) -> Vec<PathStart> = (self);
}

lend! {
    WarningInternals for {Warning}
    fn new(message: impl Into<String>) -> Self = (message);
    fn at(self, node: Node<'_>) -> Self = (self, node);
}

lend! {
    OutputInternals for {Output}
    fn write_each(&mut self, count: usize, write: WriteItem<'_>) -> Result<()> = (self, count, write);
    fn groups_paths(&self) -> bool = (self);
    fn bound_namespace(&self, prefix: &str) -> Option<&str> = (self, prefix);
    fn attribute_as_given(&mut self, name: &str, value: &str) -> Result<()> = (self, name, value);
    fn notes(&mut self) -> &mut Option<Notes> = (self);
    fn next_element_number(&self) -> usize = (self);
    fn open_element_number(&self) -> Option<usize> = (self);
    fn check_tag(&self) -> Result<()> = (self);
    fn placed(&self, error: Error, last_step: &str) -> Error = (self, error, last_step);
}

lend! {
    WriterInternals for [W: Write] {Writer<W>}
    fn whole(&mut self, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> = (self, write);
}

lend! {
    ReaderInternals for [R: Read] {Reader<R>}
    fn pass_token(&mut self) -> Result<()> = (self);
    fn last_token(&self, is_raw: bool) -> Option<Token<'_>> = (self, is_raw);
}

/// [`Reader::records`], each with what `path` was made to serve around it.
pub fn placed_records<R: Read>(
    reader: &mut Reader<R>,
    path: RecordPath,
) -> Result<impl Iterator<Item = Result<PlacedRecord>>> {
    reader.placed_records(path)
}

lend! {
    ParseOptionsInternals for {ParseOptions}
    fn force_stretch_size(self, bytes: usize) -> Self = (self, bytes);
}
