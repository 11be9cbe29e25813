//! Map, query, edit and write back XML.
