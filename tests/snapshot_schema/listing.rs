//! Every place in a stored type, with what is stored there.
//!
//! A place is a path: `.name` is a field, `::Name` a variant, `?` what an option holds, `[]` an item
//! of a list or array, `.0` one of a tuple, and `{key}` and `{value}` the two sides of a map.

use crate::probe::{Names, Outcome, Probe, RequiredFields, Shape, Task};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub kind: String,
    /// It is a field that a snapshot may lack.
    pub has_default: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct Listing(pub BTreeMap<String, Stored>);

const DEFAULT_MARK: &str = ", has a default";

/// Deserializes a type from the probe, and drops the value.
pub type Read = fn(Probe) -> Result<(), Outcome>;

impl Listing {
    /// Lists a type under the name `root`.
    pub fn add(&mut self, root: &str, read: Read) {
        let mut walk =
            Walk { read, listing: self, required: RequiredFields::new(), ancestors: Vec::new() };
        walk.visit(root, &[]);
    }

    pub fn parse(text: &str) -> Self {
        let mut listing = Self::default();
        for line in text.lines().filter(|line| !(line.is_empty() || line.starts_with('#'))) {
            let Some((place, kind)) = line.split_once(" = ") else {
                panic!("the line {line:?} of the listing is not of the form PLACE = KIND")
            };
            let stored = Stored {
                kind: kind.trim_end_matches(DEFAULT_MARK).to_owned(),
                has_default: kind.ends_with(DEFAULT_MARK),
            };
            listing.0.insert(place.to_owned(), stored);
        }
        listing
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (place, Stored { kind, has_default }) in &self.0 {
            text += &format!("{place} = {kind}{}\n", if *has_default { DEFAULT_MARK } else { "" });
        }
        text
    }

    /// Why a snapshot with the `locked` places could not be read into these.
    pub fn breaks(&self, locked: &Self) -> Vec<String> {
        let mut breaks = Vec::new();
        for (place, before) in &locked.0 {
            match self.0.get(place) {
                // The place that held it is gone too, and is named instead.
                None if parent(place).is_some_and(|parent| !self.0.contains_key(parent)) => {}
                None => breaks.push(format!("{place} is gone")),
                Some(now) if now.kind != before.kind => {
                    breaks.push(format!("{place} was {} and is now {}", before.kind, now.kind));
                }
                Some(now) if before.has_default && !now.has_default => {
                    breaks.push(format!("{place} has lost its default"));
                }
                Some(_) => {}
            }
        }
        for (place, now) in &self.0 {
            let owner = parent(place).and_then(|parent| locked.0.get(parent));
            let joins_stored_struct = owner.is_some_and(|owner| owner.kind == "struct");
            if joins_stored_struct && !locked.0.contains_key(place) && !now.has_default {
                breaks.push(format!("{place} is new and has no default"));
            }
        }
        breaks
    }
}

fn parent(place: &str) -> Option<&str> {
    let last_step = place.rfind(['.', ':', '?', '[', '{'])?;
    Some(place[..last_step].trim_end_matches(':'))
}

struct Walk<'a> {
    read: Read,
    listing: &'a mut Listing,
    required: RequiredFields,
    /// The types on the way to the present place, each with its own place.
    ancestors: Vec<((Shape, &'static str), String)>,
}

impl Walk<'_> {
    fn probe(&self, task: Task) -> Outcome {
        (self.read)(Probe { task, required: &self.required }).expect_err("a probe gives no value")
    }

    fn visit(&mut self, place: &str, path: &[usize]) {
        let (shape, rust_type) = match self.probe(Task::Describe(path)) {
            Outcome::Found(shape, rust_type) => (shape, rust_type),
            other => cannot_make_up(place, &other),
        };
        let same = self.ancestors.iter().find(|(ancestor, _)| *ancestor == (shape, rust_type));
        let (kind, parts) = match same {
            Some((_, outer)) => (format!("the same as {outer}"), Vec::new()),
            None => kind_and_parts(shape),
        };
        self.listing.0.insert(place.to_owned(), Stored { kind, has_default: false });

        self.ancestors.push(((shape, rust_type), place.to_owned()));
        for (number, part) in parts.iter().enumerate() {
            self.visit(&format!("{place}{part}"), &[path, &[number]].concat());
        }
        self.ancestors.pop();

        if let Shape::Struct(fields) = shape
            && !parts.is_empty()
        {
            let required = self.find_required_fields(place, path, (rust_type, fields));
            for field in fields.iter().filter(|field| !required.contains(field)) {
                self.listing.0.get_mut(&format!("{place}.{field}")).unwrap().has_default = true;
            }
        }
    }

    /// Gives the struct each field that it misses, until it misses none.
    fn find_required_fields(
        &mut self,
        place: &str,
        path: &[usize],
        owner: (&'static str, Names),
    ) -> Vec<&'static str> {
        loop {
            let outcome = self.probe(Task::TryRequiredFields(path));
            let known = self.required.entry(owner).or_default();
            match outcome {
                Outcome::Complete => return known.clone(),
                Outcome::Needs(field) if !known.contains(&field) => known.push(field),
                other => cannot_make_up(place, &other),
            }
        }
    }
}

fn cannot_make_up(place: &str, outcome: &Outcome) -> ! {
    panic!(
        "A value at {place} refuses the example that was made up for it: {outcome}. Lists are \
         empty and numbers are 1 in it; `example_number` in probe.rs can give a field another number."
    )
}

fn kind_and_parts(shape: Shape) -> (String, Vec<String>) {
    let named =
        |mark: &str, names: Names| names.iter().map(|name| format!("{mark}{name}")).collect();
    match shape {
        Shape::Plain(name) => (name.into(), Vec::new()),
        Shape::Option => ("option".into(), named("", &["?"])),
        Shape::List => ("list".into(), named("", &["[]"])),
        Shape::Array(length) => (format!("array of {length}"), named("", &["[]"])),
        Shape::Tuple(length) => {
            (format!("tuple of {length}"), (0..length).map(|item| format!(".{item}")).collect())
        }
        Shape::Map => ("map".into(), named("", &["{key}", "{value}"])),
        Shape::Struct(fields) => ("struct".into(), named(".", fields)),
        Shape::Enum(variants) => ("enum".into(), named("::", variants)),
    }
}
