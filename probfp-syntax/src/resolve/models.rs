//! The crates that are read from the models in `model/`, not from their own source.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Model {
    Std,
    Half,
    NumTraits,
    Libm,
    Probfp,
    Float8,
    Float4,
    Microfloat,
    /// `log`, `tracing` and `defmt`.
    Logging,
}

macro_rules! files {
    ($($name:literal)+) => {
        /// The text of a file of the models, by its path without `.rs`.
        pub fn text(path: &str) -> Option<&'static str> {
            match path {
                $($name => Some(include_str!(concat!("../../model/", $name, ".rs"))),)+
                _ => None,
            }
        }
    };
}

files! {
    "float4" "float8" "half" "libm" "logging" "microfloat" "narrow" "num_traits" "num_traits/cast" "num_traits/float" "num_traits/ops" "probfp"
    "std" "std/arch" "std/arch/aarch64" "std/arch/x86_64" "std/array" "std/boxed" "std/cmp" "std/constants" "std/convert" "std/floats"
    "std/integers" "std/iter" "std/macros" "std/mem" "std/num" "std/ops" "std/option" "std/ptr" "std/result" "std/slice" "std/string" "std/time" "std/vec"
}

/// The names in std, one line for each module, type or trait.
const STD_NAMES: &str = include_str!("../../model/std_names.txt");

/// The stable names that std has under a heading such as `mod mem` or `slice &self`.
pub fn std_names(heading: &str) -> impl Iterator<Item = &'static str> + use<> {
    thread_local! {
        static LINES: Vec<(&'static str, &'static str)> = STD_NAMES.lines().filter_map(|line| line.split_once(" = ")).collect();
    }
    let names = LINES.with(|lines| {
        lines
            .iter()
            .find(|(known, _)| *known == heading)
            .map(|(_, names)| *names)
    });
    names.into_iter().flat_map(|names| names.split(' '))
}

/// Whether it is the crate `paste` or its successor, whose macro the reader knows.
pub fn is_paste(given: &probfp_cargo::Crate) -> bool {
    matches!(given.package(), "paste" | "pastey") && has_beside_root(given, "segment.rs")
}

fn has_beside_root(given: &probfp_cargo::Crate, name: &str) -> bool {
    given
        .root()
        .is_none_or(|root| root.with_file_name(name).exists())
}

impl Model {
    pub fn of_package(package: &str) -> Option<Self> {
        Some(match package {
            "half" => Self::Half,
            "num-traits" | "num_traits" => Self::NumTraits,
            "libm" => Self::Libm,
            "float8" => Self::Float8,
            "float4" => Self::Float4,
            "microfloat" => Self::Microfloat,
            "probfp" | "probfp-runtime" | "probfp_runtime" => Self::Probfp,
            "log" | "tracing" | "defmt" => Self::Logging,
            _ => return None,
        })
    }

    /// The same, unless its version or its files show that it is another crate of that name.
    pub fn of_release(given: &probfp_cargo::Crate) -> Option<Self> {
        let (published, landmark) = match given.package() {
            "half" => ([1, 0, 0]..[3, 0, 0], "binary16.rs"),
            "num-traits" | "num_traits" => ([0, 1, 1]..[0, 3, 0], "identities.rs"),
            "libm" => ([0, 1, 1]..[0, 3, 0], "math"),
            "log" => ([0, 3, 0]..[0, 5, 0], "macros.rs"),
            "tracing" => ([0, 1, 1]..[0, 2, 0], "macros.rs"),
            "defmt" => ([0, 2, 0]..[2, 0, 0], ""),
            _ => ([0; 3]..[u32::MAX; 3], ""),
        };
        Self::of_package(given.package()).filter(|_| {
            given
                .version()
                .is_none_or(|version| published.contains(&version))
                && has_beside_root(given, landmark)
        })
    }

    /// The minor versions of 0.x that it is known to describe, where others may differ.
    pub fn versions(self) -> Option<RangeInclusive<u32>> {
        match self {
            Self::Float8 => Some(4..=7),
            Self::Float4 => Some(1..=2),
            Self::Microfloat => Some(1..=1),
            _ => None,
        }
    }

    pub fn path(self) -> &'static str {
        match self {
            Self::Std => "std",
            Self::Half => "half",
            Self::NumTraits => "num_traits",
            Self::Libm => "libm",
            Self::Probfp => "probfp",
            Self::Float8 => "float8",
            Self::Float4 => "float4",
            Self::Microfloat => "microfloat",
            Self::Logging => "logging",
        }
    }
}
