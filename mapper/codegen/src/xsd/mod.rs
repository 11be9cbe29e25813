//! Reads XML Schema 1.0: finds the files, and says what their definitions mean.
//!
//! Only the names of global definitions are read ahead. The rest is read when a root reaches it.

mod complex;
mod definition;
mod element;
mod files;
mod grammar;
mod index;
mod particle;
mod simple;

pub(crate) use complex::ComplexType;
pub(crate) use definition::{Definition, ExpandedName};
pub(crate) use element::{ElementDeclaration, ValueConstraint};
pub(crate) use files::{SchemaFile, load};
pub(crate) use index::{Index, TypeRef};
pub(crate) use particle::{Occurs, Particle, Term, Wildcard};
pub(crate) use simple::SimpleType;

pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
