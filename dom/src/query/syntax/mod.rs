//! From the text of an expression to its tree.

pub(super) mod ast;
mod inspect;
mod lexer;
pub(super) mod library;
mod lists;
mod parser;
mod paths;

pub(super) use parser::parse;
