//! The XML tree behind `arborxml`.
