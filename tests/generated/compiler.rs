//! Compiles a batch of programs as one crate, and runs it.

use crate::program::{Arguments, Program};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The numbers that each call gave, unless it panicked.
pub type Results = Vec<Option<Vec<f32>>>;

/// Prints a line for each call: the program's number, then the bits of each result or `panic`.
const DRIVER: &str = r#"
fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    for &(number, numbers) in PROGRAMS {
        for &(x, y, n) in CALLS {
            let bits = |value: &f32| format!(" {}", value.to_bits());
            let line = std::panic::catch_unwind(|| numbers(x, y, n).iter().map(bits).collect());
            println!("\nresult {number}{}", line.unwrap_or(String::from(" panic")));
        }
    }
}
"#;

/// The results of each program that rustc accepts, by its number.
pub fn run(folder: &Path, programs: &[Program], calls: &[Arguments]) -> BTreeMap<u64, Results> {
    fs::create_dir_all(folder).unwrap();
    for program in programs {
        fs::write(
            folder.join(format!("p{}.rs", program.number)),
            program.as_module(),
        )
        .unwrap();
    }
    let mut numbers = programs.iter().map(|program| program.number).collect();
    let mut all_errors = String::new();
    while let Err(errors) = compile(folder, &numbers, calls) {
        let culprit = |line: &str| line.strip_prefix('p')?.split_once(".rs:")?.0.parse().ok();
        let invalid: BTreeSet<u64> = errors.lines().filter_map(culprit).collect();
        assert!(!invalid.is_empty(), "{errors}");
        numbers = &numbers - &invalid;
        all_errors += &errors;
    }
    fs::write(folder.join("errors.txt"), all_errors).unwrap();

    let output = Command::new(folder.join("main")).output().unwrap();
    assert!(output.status.success(), "{}", output.status);
    let mut results = BTreeMap::<u64, Results>::new();
    let printed = String::from_utf8(output.stdout).unwrap();
    for line in printed
        .lines()
        .filter_map(|line| line.strip_prefix("result "))
    {
        let mut words = line.split(' ');
        let number = words.next().unwrap().parse().unwrap();
        let values = words.map(|bits| bits.parse().ok().map(f32::from_bits));
        results.entry(number).or_default().push(values.collect());
    }
    results
}

/// In the dev profile, as a lone file is read, but integers wrap.
fn compile(folder: &Path, numbers: &BTreeSet<u64>, calls: &[Arguments]) -> Result<(), String> {
    let each = |text: fn(&u64) -> String| numbers.iter().map(text).collect::<String>();
    let (modules, table) = (
        each(|n| format!("mod p{n};\n")),
        each(|n| format!("({n}, p{n}::numbers),")),
    );
    let main = format!(
        "{modules}const PROGRAMS: &[(u64, fn(f32, f32, i32) -> Vec<f32>)] = &[{table}];\n\
         const CALLS: &[(f32, f32, i32)] = &{calls:?};{DRIVER}"
    );
    fs::write(folder.join("main.rs"), main).unwrap();
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["main.rs", "--edition=2024", "-Coverflow-checks=off"])
        .args(["--cap-lints=allow", "--error-format=short"])
        .current_dir(folder)
        .output()
        .unwrap();
    match output.status.success() {
        true => Ok(()),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}
