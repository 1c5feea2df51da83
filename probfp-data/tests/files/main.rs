//! Reads files of every kind through the public interface.

mod npy;
mod safetensors;
mod text;
mod tools;

use probfp_data::{Numbers, Request, Table};
use std::path::Path;
use std::{fmt, fs};

/// A file that `fixtures/write.py` made.
fn fixture(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/fixtures");
    fs::read(folder.join(name)).unwrap()
}

/// Saves the bytes as `in.csv`, whatever they are, and reads that.
fn select_in(
    bytes: impl AsRef<[u8]>,
    tensor: Option<&str>,
    request: Request,
) -> Result<Numbers, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in.csv");
    fs::write(&path, bytes).unwrap();
    let numbers = Table::read(&path, tensor).and_then(|table| table.select(request));
    numbers.map_err(|error| error.to_string().replace(path.to_str().unwrap(), "in.csv"))
}

fn select(bytes: impl AsRef<[u8]>, request: Request) -> Result<Numbers, String> {
    select_in(bytes, None, request)
}

fn column(bytes: impl AsRef<[u8]>, name: Option<&str>) -> Result<Vec<f64>, String> {
    let numbers = select(bytes, name.map_or(Request::Sole, Request::Named))?;
    Ok(numbers.columns[0].to_vec())
}

fn rows(bytes: impl AsRef<[u8]>, names: &[&str]) -> Result<Vec<Vec<f64>>, String> {
    let columns = select(bytes, Request::Row(names))?.columns;
    Ok(columns.iter().map(|values| values.to_vec()).collect())
}

#[track_caller]
fn assert_refused<T: fmt::Debug>(result: Result<T, String>, parts: &[&str]) {
    let message = result.expect_err("a refusal");
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}
