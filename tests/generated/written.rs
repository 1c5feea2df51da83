//! Programs that were written to catch the reader out, with rustc as the judge.
//!
//! In each file of `written/`, or of the folder that `PROBFP_WRITTEN` names, a line `// read: why`
//! starts a program that must match its graph, and `// doubtful: why` one that may be refused instead.
//! Each defines `fn f(x: f32, y: f32, n: i32) -> f32`.

use crate::compiler;
use crate::judge::{Verdict, judge};
use crate::program::{Program, calls};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The heading and the text of each program in a folder.
fn programs(folder: &Path) -> Vec<(String, String)> {
    let mut files: Vec<PathBuf> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    files.sort();
    let mut programs = Vec::<(String, String)>::new();
    for line in files
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect::<String>()
        .lines()
    {
        match programs.last_mut() {
            _ if line.starts_with("// read:") || line.starts_with("// doubtful:") => {
                programs.push((line.into(), String::new()))
            }
            Some((_, text)) => *text += &format!("{line}\n"),
            None => {}
        }
    }
    programs
}

#[test]
fn each_written_program_matches_its_graph() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/generated/written");
    let source = env::var_os("PROBFP_WRITTEN").map_or(own, PathBuf::from);
    let (written, calls) = (programs(&source), calls(0));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("written")
        .join(source.file_name().unwrap());
    let programs: Vec<Program> = (0..)
        .zip(&written)
        .map(|(number, (_, text))| Program::written(number, text))
        .collect();
    let results = compiler::run(&folder.join("batch"), &programs, &calls);
    let mut faults = Vec::new();
    for (program, (heading, _)) in programs.iter().zip(&written) {
        let file = folder.join(format!("p{}.rs", program.number));
        fs::write(&file, program.as_crate()).unwrap();
        let fault = match results
            .get(&program.number)
            .map(|results| judge(&file, &calls, results))
        {
            Some(Verdict::Matched) => continue,
            Some(Verdict::Refused(_)) if heading.starts_with("// doubtful:") => continue,
            Some(Verdict::Refused(reason)) => format!("refused: {reason}"),
            Some(Verdict::Misread(how)) => format!("MISREAD {how}"),
            None => "rustc rejects it; see batch/errors.txt".into(),
        };
        faults.push(format!("{} {heading}: {fault}", file.display()));
    }
    assert!(
        !programs.is_empty() && faults.is_empty(),
        "of {}:\n{}",
        programs.len(),
        faults.join("\n")
    );
}
