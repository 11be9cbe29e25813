//! What a DTD declares, as plain data, so that options can carry it.

use foldhash::HashMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Declarations {
    pub entities: HashMap<String, EntityValue>,
    /// Only for elements with an attribute that has a default or a type other than CDATA.
    pub attribute_rules: HashMap<String, AttributeRules>,
    pub default_values: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum EntityValue {
    Internal(String),
    External,
    Unparsed,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AttributeRules {
    /// The flags that an attribute's type implies for its row.
    pub types: HashMap<String, u8>,
    /// Attribute names, with the index of the value in `default_values`.
    pub defaults: Vec<(String, u32)>,
}

impl Declarations {
    /// Declares an attribute, unless it has a rule already.
    pub fn add_attribute(&mut self, element: &str, name: &str, flags: u8, default: Option<String>) {
        let rules = self.attribute_rules.entry(element.to_owned()).or_default();
        if rules.types.contains_key(name) {
            return;
        }
        rules.types.insert(name.to_owned(), flags);
        if let Some(value) = default {
            rules.defaults.push((name.to_owned(), self.default_values.len() as u32));
            self.default_values.push(value);
        }
    }

    /// Adds declarations that come later, and so give way to those that are here. They also give
    /// way where `is_declared` holds for an element and an attribute.
    pub fn add_later(&mut self, later: &Self, is_declared: impl Fn(&str, &str) -> bool) {
        for (name, value) in &later.entities {
            self.entities.entry(name.clone()).or_insert_with(|| value.clone());
        }
        for (element, rules) in &later.attribute_rules {
            // Those with a default come first, because their order shows.
            let with_default = rules.defaults.iter().map(|(name, index)| (name, Some(*index)));
            for (name, index) in with_default.chain(rules.types.keys().map(|name| (name, None))) {
                if !is_declared(element, name) {
                    let default = index.map(|index| later.default_values[index as usize].clone());
                    self.add_attribute(element, name, rules.types[name], default);
                }
            }
        }
    }
}
