//! The compiler's exact output for each mistake. `TRYBUILD=overwrite cargo test --test ui` records it.

#[test]
fn each_mistake_gets_its_message() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("ui-tests/attribute/*.rs");
    cases.compile_fail("ui-tests/contract/*.rs");
}

/// Each file has the function as it is advised too, which must pass.
#[test]
fn each_repair_is_offered_and_compiles() {
    trybuild::TestCases::new().compile_fail("ui-tests/repair/*.rs");
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("ui-tests/repair");
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let text = std::fs::read_to_string(&path).unwrap();
        match path
            .extension()
            .is_some_and(|extension| extension == "stderr")
        {
            true => assert!(
                text.contains("= help: it passes") && !text.contains("`repaired`"),
                "{text}"
            ),
            false => assert!(text.contains("pub fn repaired")),
        }
    }
}

#[test]
fn the_readme_shows_a_real_error() {
    let source = include_str!("contract/overflow.rs");
    let (function, _) = source.split_once("\npub fn caller").unwrap();
    let error = include_str!("contract/overflow.stderr")
        .replace("ui-tests/contract/overflow.rs", "src/lib.rs");
    let page = include_str!("../README.md");
    assert!(
        page.contains(function) && page.contains(&error),
        "the page should show:\n{error}"
    );
}
