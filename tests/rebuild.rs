//! Cached verdicts and cargo's own freshness never outlive an edit that matters.

use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

const LIBRARY: &str = r#"
mod parts;
use parts::{GAIN, shape};

#[probfp::prob_range(x ~ empirical("levels.csv"), output = ..=500.0, confidence = 0.9)]
pub fn kernel(x: f32) -> f32 {
    shape(x) * GAIN
}
"#;
const PARTS: &str = "pub const GAIN: f32 = 2.0;\npub fn shape(x: f32) -> f32 { x + 1.0 }\n";

/// A user's crate. Its target directory is its own, since the test looks into the cache there.
struct User(PathBuf);

impl User {
    fn new() -> Self {
        let user = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("rebuild"));
        let project = env!("CARGO_MANIFEST_DIR");
        fs::create_dir_all(user.0.join("src")).unwrap();
        fs::copy(
            Path::new(project).join("Cargo.lock"),
            user.0.join("Cargo.lock"),
        )
        .unwrap();
        let package =
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false";
        user.write(
            "Cargo.toml",
            &format!("{package}\n[dependencies]\nprobfp.path = {project:?}"),
        );
        user.write("src/lib.rs", LIBRARY);
        user.write("src/parts.rs", PARTS);
        user.write("levels.csv", &levels(0.1));
        user.entries()
            .into_iter()
            .for_each(|(entry, _)| fs::remove_file(entry).unwrap());
        user
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.0.join(file), text).unwrap();
    }

    /// The compiler's messages, if the build fails.
    fn check(&self, cache: &str) -> Result<(), String> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["check", "--quiet", "--offline", "--target-dir", "target"]);
        let output = cargo
            .current_dir(&self.0)
            .env("PROBFP_CACHE", cache)
            .output()
            .unwrap();
        if output.status.success() {
            Ok(())
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    }

    /// When the compiler last wrote a file for a crate.
    fn last_built(&self) -> SystemTime {
        let files = fs::read_dir(self.0.join("target/debug/deps")).unwrap();
        let times = files.map(|file| file.unwrap().metadata().unwrap().modified().unwrap());
        times.max().unwrap()
    }

    /// The files of the cache, and when each was written.
    fn entries(&self) -> Vec<(PathBuf, SystemTime)> {
        let list = |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten();
        let files = list(self.0.join("target/debug/build"))
            .flat_map(|build| list(build.path().join("out/results")));
        let mut entries: Vec<_> = files
            .map(|file| (file.path(), file.metadata().unwrap().modified().unwrap()))
            .collect();
        entries.sort();
        entries
    }
}

fn levels(step: f64) -> String {
    (0..1000)
        .map(|i| format!("{}\n", f64::from(i) * step))
        .collect()
}

#[test]
fn only_an_edit_that_matters_is_checked_again() {
    let user = User::new();
    user.check("off").unwrap();
    assert_eq!(user.entries(), []);

    user.write("src/lib.rs", LIBRARY);
    user.check("").unwrap();
    let first = user.entries();
    assert_eq!(first.len(), 1);
    user.write(
        "src/lib.rs",
        &format!("pub fn unrelated() {{}}\n\n{LIBRARY}"),
    );
    user.check("").unwrap();
    assert_eq!(user.entries(), first);

    for (file, broken, sound) in [
        ("levels.csv", levels(1.0), levels(0.1)),
        ("src/parts.rs", PARTS.replace("2.0", "20.0"), PARTS.into()),
        (
            "src/parts.rs",
            PARTS.replace("x + 1.0", "x * x"),
            PARTS.into(),
        ),
    ] {
        user.write(file, &broken);
        let message = user.check("").unwrap_err();
        assert!(
            message.contains("`kernel`") && message.contains("output = "),
            "{message}"
        );
        let entries = user.entries();
        assert_eq!(user.check(""), Err(message), "the cached failure differs");
        user.write(file, &sound);
        user.check("").unwrap();
        assert_eq!(user.entries(), entries);
    }
    a_model_is_tracked_without_being_read(&user);
}

const LAYER: &str = r#"
#[probfp::prob_range(w ~ values("model.safetensors", tensor = "w"), output = ..=5.0)]
pub fn layer(w: f32) -> f32 { w }
#[probfp::prob_range(w ~ values("model.safetensors", tensor = "w"), output = 0.0..)]
pub fn again(w: f32) -> f32 { w }
"#;

/// Saves a sparse file, past the 4 GiB that the compiler can include, whose last byte is the weight.
fn save_model(path: &Path, weight: u8) -> u64 {
    let start: u64 = 5 << 30;
    let header = format!(
        r#"{{"w":{{"dtype":"U8","shape":[],"data_offsets":[{start},{}]}}}}"#,
        start + 1
    );
    let mut file = fs::File::create(path).unwrap();
    file.write_all(&(header.len() as u64).to_le_bytes())
        .unwrap();
    file.write_all(header.as_bytes()).unwrap();
    file.seek(SeekFrom::Current(start as i64)).unwrap();
    file.write_all(&[weight]).unwrap();
    file.metadata().unwrap().len()
}

fn a_model_is_tracked_without_being_read(user: &User) {
    let (model, draft) = (user.0.join("model.safetensors"), user.0.join("draft"));
    let size = save_model(&model, 3);
    user.write("src/lib.rs", LAYER);
    user.check("").unwrap();
    let built = user.last_built();
    user.check("").unwrap();
    assert!(
        user.last_built() == built || cfg!(windows),
        "the crate should be fresh"
    );

    save_model(&model, 9);
    assert!(user.check("").unwrap_err().contains("`layer`"));
    save_model(&model, 4);
    user.check("").unwrap();
    save_model(&draft, 9);
    fs::rename(&draft, &model).unwrap();
    assert!(user.check("").unwrap_err().contains("`layer`"));
    save_model(&model, 4);
    user.check("").unwrap();

    assert_eq!(fs::metadata(&model).unwrap().len(), size);
    fs::remove_file(&model).unwrap();
    assert!(user.check("").unwrap_err().contains("cannot read the file"));
}
