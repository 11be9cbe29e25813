//! The derives of `arborxml`.
