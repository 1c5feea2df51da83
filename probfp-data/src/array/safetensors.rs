//! The `.safetensors` format: the length of a JSON header, the header, then the raw tensors.
//!
//! Only the header and one tensor are read, so the size of the file does not matter.

use super::element::{Element, Kind};
use super::json::Json;
use super::{Array, shape_text, size_in_bytes};
use crate::fault::{Fault, list, quote, quote_up_to};
use crate::request::MAX_FILE_BYTES;
use probfp_runtime::Format;
use std::cmp::Reverse;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

const HEADER_START: u64 = 8;

/// The format's own limit.
const MAX_HEADER_BYTES: u64 = 100_000_000;

/// Each `dtype`, with its size in bytes.
const TYPES: &[(&str, Kind, usize)] = &[
    ("F64", Kind::Native, 8),
    ("F32", Kind::Native, 4),
    ("F16", Kind::Narrow(Format::F16), 2),
    ("BF16", Kind::Narrow(Format::BF16), 2),
    ("F8_E4M3", Kind::Narrow(Format::F8E4M3), 1),
    ("F8_E5M2", Kind::Narrow(Format::F8E5M2), 1),
    ("F8_E4M3FNUZ", Kind::Fnuz(3), 1),
    ("F8_E5M2FNUZ", Kind::Fnuz(2), 1),
    ("F8_E8M0", Kind::Scale, 1),
    ("I64", Kind::Signed, 8),
    ("I32", Kind::Signed, 4),
    ("I16", Kind::Signed, 2),
    ("I8", Kind::Signed, 1),
    ("U64", Kind::Unsigned, 8),
    ("U32", Kind::Unsigned, 4),
    ("U16", Kind::Unsigned, 2),
    ("U8", Kind::Unsigned, 1),
    ("BOOL", Kind::Unsigned, 1),
];

/// The length of the header, if a file that starts so is of this format. No text starts so.
pub fn header_length(start: &[u8]) -> Option<u64> {
    let (length, header) = start.split_first_chunk()?;
    let length = u64::from_le_bytes(*length);
    (length <= MAX_HEADER_BYTES && header.trim_ascii_start().starts_with(b"{")).then_some(length)
}

pub fn read(mut file: File, header_bytes: u64, tensor: Option<&str>) -> Result<Array, Fault> {
    let header = bytes_at(&mut file, HEADER_START, header_bytes)?;
    let Some(Json::Object(mut tensors)) = str::from_utf8(&header).ok().and_then(Json::parse) else {
        return Err(damaged());
    };
    tensors.retain(|(name, _)| name != "__metadata__");
    let (name, entry) = choose(&tensors, tensor)?;
    let name = format!("the tensor {}", quote_up_to(name, 100));
    let (dtype, shape, start, end) = describe(entry).ok_or_else(damaged)?;
    let Some(&(_, kind, size)) = TYPES.iter().find(|(known, ..)| *known == dtype) else {
        return Err(Fault::new(format!(
            "{name} has the dtype {}, which is not read; save it as F32",
            quote(dtype)
        )));
    };
    let element = Element {
        kind,
        size,
        is_big_endian: false,
    };
    let needed = size_in_bytes(&shape, element);
    let problem = match needed {
        _ if end.checked_sub(start) != Some(needed) => format!(
            "has the shape {}, which does not fit its bytes; save the file again",
            shape_text(&shape)
        ),
        0 => "is empty".into(),
        _ if needed > MAX_FILE_BYTES => format!(
            "is larger than the limit of {} MiB; keep a random sample of its rows",
            MAX_FILE_BYTES >> 20
        ),
        _ => {
            let offset = start.saturating_add(HEADER_START + header_bytes);
            return Ok(Array {
                name,
                bytes: bytes_at(&mut file, offset, needed)?,
                element,
                is_fortran_order: false,
                shape,
            });
        }
    };
    Err(Fault::new(format!("{name} {problem}")))
}

fn damaged() -> Fault {
    Fault::new("the .safetensors header is damaged; save the file again")
}

fn bytes_at(file: &mut File, offset: u64, count: u64) -> Result<Vec<u8>, Fault> {
    if offset.saturating_add(count) > file.metadata()?.len() {
        return Err(Fault::new("the file is cut short; save or fetch it again"));
    }
    let mut bytes = vec![0; count as usize];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// The `dtype`, the shape, and where the bytes start and end.
fn describe<'a>(entry: &'a Json) -> Option<(&'a str, Vec<usize>, u64, u64)> {
    let offsets = entry.field("data_offsets")?.counts()?;
    match (entry.field("dtype")?, &offsets[..]) {
        (Json::Text(dtype), &[start, end]) => {
            Some((dtype, entry.field("shape")?.counts()?, start, end))
        }
        _ => None,
    }
}

fn choose<'a, T>(
    tensors: &'a [(String, T)],
    wanted: Option<&str>,
) -> Result<&'a (String, T), Fault> {
    let is_wanted = |(name, _): &&(String, T)| wanted.is_none_or(|wanted| wanted == name);
    let found: Vec<_> = tensors.iter().filter(is_wanted).collect();
    let mut names: Vec<&str> = tensors.iter().map(|(name, _)| &**name).collect();
    Err(Fault::new(match (&found[..], wanted) {
        (&[only], _) => return Ok(only),
        _ if names.is_empty() => "the file holds no tensor".into(),
        (_, None) => format!(
            "choose a tensor with `tensor = \"…\"`; the file has {}",
            list(&names)
        ),
        ([], Some(wanted)) => {
            names.sort_by_cached_key(|name| Reverse(likeness(name, wanted)));
            format!(
                "no tensor is called {}; the file has {}",
                quote_up_to(wanted, 100),
                list(&names)
            )
        }
        _ => return Err(damaged()),
    }))
}

/// The bytes that two names have in common at their two ends. A model has hundreds of names.
fn likeness(a: &str, b: &str) -> usize {
    let is_same = |(a, b): &(u8, u8)| a == b;
    let ends = a.bytes().rev().zip(b.bytes().rev());
    a.bytes().zip(b.bytes()).take_while(is_same).count() + ends.take_while(is_same).count()
}
