//! Imports go one way: down the order that docs/architecture.md gives, and never round a circle within a folder.
#![cfg(not(target_arch = "wasm32"))]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each part may import only those before it.
const ORDER: &str = "model tuning statistics parallel utf16 diagnostic json estimate simulate input site log radio \
                     infer track find learn report live survey view web cli";

type Module = Vec<String>;

/// Every path that a `use` tree names.
fn expand(tree: &str) -> Vec<String> {
    let Some((stem, rest)) = tree.split_once('{') else { return vec![tree.to_owned()] };
    let mut depth = 0;
    let is_gap = |letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    };
    let branches = rest.strip_suffix('}').unwrap().split(is_gap).filter(|branch| !branch.is_empty());
    branches.flat_map(expand).map(|branch| format!("{stem}{branch}")).collect()
}

/// The paths that a file names, from the crate's root. Comments and tests do not count.
fn imports(module: &Module, text: &str) -> Vec<Module> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = code.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" ");
    let unspaced = |tree: &str| tree.replace(" as ", "::").split_whitespace().collect::<String>();
    let statements =
        code.split(';').filter_map(|it| Some(unspaced(format!(" {it}").rsplit_once(" use ")?.1)));
    let inline = code.split(|it: char| !it.is_alphanumeric() && it != '_' && it != ':').map(str::to_owned);
    let inline = inline
        .filter(|word| (word.starts_with("crate::") || word.starts_with("super::")) && !word.ends_with(':'));
    let absolute = |path: String| {
        let mut full = module.clone();
        for word in path.split("::") {
            match word {
                "crate" => full.clear(),
                "super" => drop(full.pop()),
                "self" => {}
                _ => full.push(word.to_owned()),
            }
        }
        full
    };
    let is_tree = |tree: &String| tree.chars().all(|it| it.is_alphanumeric() || "_:{},*".contains(it));
    statements.filter(is_tree).flat_map(|tree| expand(&tree)).chain(inline).map(absolute).collect()
}

fn read(path: &Path, module: Module, found: &mut BTreeMap<Module, Vec<Module>>) {
    for path in std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_parent = ["mod", "lib", "main"].contains(&name.as_str());
        let own =
            if is_parent { module.clone() } else { [&module[..], std::slice::from_ref(&name)].concat() };
        if name.ends_with("test") || name.ends_with("tests") {
            continue;
        } else if path.is_dir() {
            read(&path, own, found);
        } else if path.extension().is_some_and(|it| it == "rs") {
            found.insert(own.clone(), imports(&own, &std::fs::read_to_string(path).unwrap()));
        }
    }
}

/// The module that defines what `path` names, through any re-exports.
fn home(path: &[String], modules: &BTreeMap<Module, Vec<Module>>) -> Module {
    let depth = (0..=path.len()).rfind(|&depth| modules.contains_key(&path[..depth])).unwrap();
    let (module, name) = (&path[..depth], path.get(depth));
    let is_elsewhere =
        |it: &&Module| it.last() == name && (!it.starts_with(module) || modules.contains_key(&it[..=depth]));
    modules[module].iter().find(is_elsewhere).map_or(module.to_vec(), |source| home(source, modules))
}

/// Which of two files or folders that lie side by side imports the other.
fn edges() -> BTreeSet<(String, String)> {
    let (mut modules, mut edges) = (BTreeMap::new(), BTreeSet::new());
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut modules);
    // The command line is a crate of its own.
    for (from, paths) in modules.iter().filter(|(module, _)| module.first().is_none_or(|it| it != "cli")) {
        for to in paths.iter().map(|path| home(path, &modules)) {
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                edges.insert((from[..=fork].join("::"), to[..=fork].join("::")));
            }
        }
    }
    assert!(edges.contains(&("track".into(), "infer".into())) && edges.len() > 300, "{edges:?}");
    edges
}

#[test]
fn each_part_imports_only_those_before_it() {
    let rank =
        |part: &str| ORDER.split_whitespace().position(|it| it == part).unwrap_or_else(|| panic!("{part}"));
    let upward: Vec<_> =
        edges().into_iter().filter(|(from, to)| !from.contains(':') && rank(to) > rank(from)).collect();
    assert_eq!(upward, []);
}

#[test]
fn no_imports_go_round_a_circle() {
    let mut edges = edges();
    // What is left once every import of a leaf, or by a root, has been taken away.
    loop {
        let (importers, imported): (BTreeSet<String>, BTreeSet<String>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| importers.contains(to) && imported.contains(from));
        if edges.len() == before {
            break;
        }
    }
    assert_eq!(edges, BTreeSet::new());
}
