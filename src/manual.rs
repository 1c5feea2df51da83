//! The pages of the manual, so that `cargo test` compiles and runs their examples.

macro_rules! pages {
    ($($name:ident = $path:literal;)+) => {$(
        #[doc = include_str!($path)]
        struct $name;
    )+};
}

pages! {
    Readme = "../README.md";
    ErrorModel = "../docs/error-model.md";

    Types = "../docs/types.md";
    SupportedRust = "../docs/supported-rust.md";
    GeneratedTest = "../docs/generated-test.md";
    Repairs = "../docs/repairs.md";
    BlockFormats = "../docs/block-formats.md";
}
