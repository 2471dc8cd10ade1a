//! Crates and the library's modules lie on floors, and each uses only lower ones.
//! `docs/architecture.md` says what each is for.

use crate::repository;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// From the lowest floor up.
type Floors = &'static [&'static [&'static str]];

const CRATES: Floors = &[
    &["base", "input", "message-pack", "statistics"],
    &["synapse", "neuron", "bus", "epp", "spinnaker"],
    &["mapper", "chip", "program"],
    &["engine"],
    &["vwafer"],
    &["report"],
    &["studies"],
    &["cli"],
    &["python"],
];

const MODULES: Floors = &[
    &["error"],
    &["config", "registers", "threads"],
    &["results"],
    &["formats", "host"],
    &["layout"],
    &["build"],
    &["simulation"],
    &["meter"],
    &["sweep", "replay", "epp", "validate"],
    &["bench", "import", "internal"],
];

/// What `user` may not use, among the names in `used`.
fn forbidden<'a>(floors: Floors, user: &str, used: &'a BTreeSet<String>) -> Vec<&'a str> {
    let floor = |name: &str| {
        let floor = floors.iter().position(|floor| floor.contains(&name));
        floor.unwrap_or_else(|| panic!("`{name}` is on no floor; add it here and to the manual"))
    };
    let own = floor(user);
    used.iter().map(String::as_str).filter(|&name| name != user && floor(name) >= own).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Each Rust file at or below `path`, with its code but without its comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| sources(entry)).collect();
    } else if path.extension().is_none_or(|extension| extension != "rs") {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let code: Vec<&str> = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
    vec![(path.to_owned(), code.join("\n"))]
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first part of each path that starts with `crate::`, also of those within braces.
fn first_parts(code: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for rest in code.split("crate::").skip(1) {
        parts.extend(words(rest).next());
        let mut depth = 0;
        for (index, character) in rest.char_indices() {
            match character {
                '{' => depth += 1,
                '}' => depth -= 1,
                ',' if depth == 1 && !rest[index + 1..].trim_start().starts_with('}') => {
                    parts.extend(words(&rest[index..]).next());
                }
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
    }
    parts
}

/// The modules that `code` uses, be it by a name that `root` exports from one of them.
fn modules_used(code: &str, root: &str) -> BTreeSet<String> {
    let module_of = |name: &str| {
        let mut exports = root.split("pub use ").skip(1).filter_map(|rest| rest.split(';').next());
        let export = exports.find(|export| words(export).skip(1).any(|word| word == name));
        let is_module = MODULES.concat().contains(&name);
        export
            .filter(|_| !is_module)
            .and_then(|export| words(export).next())
            .unwrap_or(name)
            .to_owned()
    };
    first_parts(code)
        .into_iter()
        .map(module_of)
        .filter(|name| !name.starts_with("vwafer_"))
        .collect()
}

#[test]
fn each_crate_uses_only_lower_ones() {
    for folder in entries(&repository("crates")) {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let without_tests = manifest.split("[dev-dependencies]").next().unwrap();
        let ours = without_tests.lines().filter(|line| line.starts_with("vwafer"));
        let names = ours.filter_map(|line| line.split(['.', ' ']).next());
        let used = names.map(|name| name.trim_start_matches("vwafer-").to_owned()).collect();
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert_eq!(forbidden(CRATES, name, &used), [""; 0], "{name} reaches up");
    }
}

#[test]
fn each_module_of_the_library_uses_only_lower_ones() {
    let folder = repository("crates/vwafer/src");
    let root = std::fs::read_to_string(folder.join("lib.rs")).unwrap();
    for module in entries(&folder).iter().filter(|entry| !entry.ends_with("lib.rs")) {
        for (path, code) in sources(module) {
            // In a module's own file, `super` is the crate.
            let code =
                if path == *module { code.replace("\nuse super::", "\nuse crate::") } else { code };
            let (name, used) =
                (module.file_stem().unwrap().to_str().unwrap(), modules_used(&code, &root));
            assert_eq!(forbidden(MODULES, name, &used), [""; 0], "{} reaches up", path.display());
        }
    }
}

#[test]
fn a_use_of_a_higher_floor_is_seen_however_it_is_written() {
    let root = "pub use simulation::{Mapping, Simulation};\npub use vwafer_base::Row;";
    for code in [
        "use crate::simulation::State;",
        "use crate::{Row, config::{Chip, Wafer}, Simulation,\n};",
        "fn f(row: crate::Row, chip: &crate::Mapping) {}",
    ] {
        assert_eq!(forbidden(MODULES, "build", &modules_used(code, root)), ["simulation"]);
    }
}

#[test]
fn the_input_crate_names_no_part_of_a_chip() {
    for (path, code) in sources(&repository("crates/input/src")) {
        let named =
            ["neuron", "synapse", "spike", "hicann"].map(|part| code.to_lowercase().contains(part));
        assert_eq!(named, [false; 4], "{}", path.display());
    }
}
