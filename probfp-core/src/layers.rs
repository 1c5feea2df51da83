//! Checks that each layer uses only those before it.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 5] = ["program", "arithmetic", "methods", "decide", "explain"];

fn assert_free_of(path: &Path, later: &[&str]) {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.for_each(|entry| assert_free_of(&entry.unwrap().path(), later));
    }
    let text = fs::read_to_string(path).unwrap();
    for layer in later {
        assert!(
            !text.contains(&format!("crate::{layer}::")),
            "{} uses {layer}",
            path.display()
        );
    }
}

#[test]
fn layers_only_look_down() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (index, layer) in LAYERS.iter().enumerate() {
        assert_free_of(&source.join(layer), &LAYERS[index + 1..]);
    }
}
