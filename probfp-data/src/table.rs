//! Opens a file by its content, and answers requests from it.

use crate::array::{Array, npy, safetensors};
use crate::fault::{DataError, Fault};
use crate::request::{MAX_FILE_BYTES, Numbers, Outline, Request};
use crate::text::TextTable;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An open data file, or one tensor of it.
#[derive(Debug)]
pub struct Table {
    path: PathBuf,
    content: Content,
}

#[derive(Debug)]
enum Content {
    Text(TextTable),
    Array(Array),
}

impl Table {
    /// The file's content decides how it is read, not its extension.
    ///
    /// Of a `.safetensors` file only the header and `tensor` are read. A lone tensor needs no name.
    pub fn read(path: &Path, tensor: Option<&str>) -> Result<Self, DataError> {
        Ok(Self {
            path: path.to_owned(),
            content: load(path, tensor).map_err(|fault| fault.in_file(path))?,
        })
    }

    /// The shape of its rows.
    pub fn outline(&self) -> Result<Outline, DataError> {
        match &self.content {
            Content::Text(table) => table.outline().map_err(|fault| fault.in_file(&self.path)),
            Content::Array(array) => Ok(array.outline()),
        }
    }

    /// Reads the numbers that are asked for.
    pub fn select(&self, request: Request) -> Result<Numbers, DataError> {
        let reading = match &self.content {
            Content::Text(table) => table.select(request),
            Content::Array(array) => array.select(request),
        };
        let in_file = |fault: Fault| fault.in_file(&self.path);
        let reading = reading.map_err(in_file)?;
        let warnings = reading.doubts.into_iter().map(in_file);
        Ok(Numbers {
            columns: reading.columns.into_iter().map(Arc::from).collect(),
            shape: reading.shape,
            warnings: warnings.map(|warning| warning.to_string()).collect(),
        })
    }
}

fn load(path: &Path, tensor: Option<&str>) -> Result<Content, Fault> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Fault::new("this is not a regular file"));
    }
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&mut file).take(16).read_to_end(&mut bytes)?;
    if let Some(header_bytes) = safetensors::header_length(&bytes) {
        return safetensors::read(file, header_bytes, tensor).map(Content::Array);
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(Fault::new(format!(
            "the file is larger than the limit of {} MiB; keep a random sample of its rows",
            MAX_FILE_BYTES >> 20
        )));
    }
    file.read_to_end(&mut bytes)?;
    let content = match bytes.starts_with(npy::MAGIC) {
        true => Content::Array(npy::parse(bytes)?),
        false => Content::Text(TextTable::parse(bytes)?),
    };
    match tensor {
        Some(_) => Err(Fault::new(
            "this is not a .safetensors file, so it has no named tensors; leave out `tensor`",
        )),
        None => Ok(content),
    }
}
