//! The design parameters of `hw-specs`, which are built in.

use super::ChipKind;
use crate::error::Result;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::LazyLock;
use vwafer_input::document::{parse_versioned, read_versioned};
use vwafer_input::{Error, Node, Paths, Text, from_tree};

macro_rules! built_in {
    ($(#[$doc:meta])* $name:ident($inner:ty), $tree:ident, $file:literal) => {
        pub(crate) static $tree: LazyLock<Node> = LazyLock::new(|| {
            let text = include_str!(concat!("../../../../hw-specs/", $file));
            parse_versioned(Text::inline(concat!("the built-in ", $file), text))
                .expect("the built-in spec parses")
        });

        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub(crate) $inner);

        impl Default for $name {
            fn default() -> Self {
                static READ: LazyLock<$name> =
                    LazyLock::new(|| $name(from_tree(&$tree).expect("the built-in spec is complete")));
                READ.clone()
            }
        }
    };
}

built_in! {
    /// The design parameters of HICANN, and the sizes of its imperfections.
    ///
    /// The default is the built-in `hw-specs/hicann.ron`. Change a parameter with a `with_` method,
    /// or by its path with [`Experiment::set`](crate::Experiment::set).
    Spec(vwafer_chip::HicannSpec), SPEC_TREE, "hicann.ron"
}

built_in! {
    /// The processor's design parameters: clock, memory, cache and predictor.
    ProcessorSpec(vwafer_epp::ProcessorSpec), PROCESSOR_TREE, "processor.ron"
}

built_in! {
    /// The wafer's design parameters: the delay of its buses, limits on switches, and the links.
    WaferSpec(vwafer_bus::WaferSpec), WAFER_TREE, "wafer.ron"
}

built_in! {
    /// The design parameters of a Spikey. The default is version 5.
    SpikeySpec(vwafer_chip::spikey::SpikeySpec), SPIKEY_TREE, "spikey.ron"
}

impl ChipKind {
    /// The built-in spec of a Spikey as a tree, or `None` for a HICANN.
    pub(crate) fn spec_tree(self) -> Option<Node> {
        let text = match self {
            Self::Hicann => return None,
            Self::SpikeyV5 => return Some(SPIKEY_TREE.clone()),
            Self::SpikeyV4 => include_str!("../../../../hw-specs/spikey-v4.ron"),
            Self::Spikey2006 => include_str!("../../../../hw-specs/spikey-2006.ron"),
        };
        let mut tree = parse_versioned(Text::inline("the built-in Spikey", text))
            .expect("the built-in spec parses");
        tree.complete_from(&SPIKEY_TREE);
        Some(tree)
    }

    /// The built-in spec of release 0.1.0, for the Spikeys whose spec has changed since.
    pub(crate) fn spikey_spec_of_first_release(self) -> Option<SpikeySpec> {
        let present = self.spec_tree().filter(|_| self != Self::Spikey2006)?;
        let text = include_str!("../../../../hw-specs/spikey-0.1.0.ron");
        let mut tree = parse_versioned(Text::inline("the built-in spikey-0.1.0.ron", text))
            .expect("the built-in spec parses");
        tree.complete_from(&present);
        Some(from_tree(&tree).expect("the built-in spec is complete"))
    }
}

impl ProcessorSpec {
    /// Returns the built-in spec, amended first by a file that holds
    /// `ProcessorSpec(version: 1, ...)` and then by pairs of path and value, such as
    /// `("cache.lines", "8")`.
    ///
    /// Fails if the file cannot be read, if a field is unknown, or if a value is of the wrong type
    /// or out of range.
    pub fn amended(file: Option<&Path>, overrides: &[(&str, &str)]) -> Result<Self> {
        let mut tree = match file {
            Some(path) => read_versioned(path)?,
            None => PROCESSOR_TREE.clone(),
        };
        overrides
            .iter()
            .try_for_each(|(path, value)| Paths::PLAIN.put_ron(&mut tree, path, value))?;
        tree.complete_from(&PROCESSOR_TREE);
        let spec: Self = from_tree(&tree)?;
        spec.check("").map_err(|error| Paths::PLAIN.locate(&tree, error))?;
        Ok(spec)
    }

    /// Checks the ranges. An error names its field with `prefix`, the path of the spec, in front.
    pub(crate) fn check(&self, prefix: &str) -> vwafer_input::Result<()> {
        self.0.check().map_err(|(path, allowed)| {
            Error::new(format!("out of range; allowed are {allowed}"))
                .in_field(format!("{prefix}{path}"))
        })
    }
}
