//! NumPy's `.npy` format, versions 1 to 3: a Python dictionary, then the raw values.

use super::element::{Element, Kind};
use super::{Array, shape_text, size_in_bytes};
use crate::fault::{Fault, quote};
use probfp_runtime::Format;
use std::io::{self, Write};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// The values start at a multiple of this.
const ALIGNMENT: usize = 64;

/// Writes `values` as an `f8` array of the shape (rows, `width`), byte for byte as `numpy.save` does.
///
/// Infinities are read back. A NaN is written too, but reading its column is an error.
///
/// # Errors
///
/// Those of `out`, and `InvalidInput` unless the values make one or more whole rows.
pub fn write_npy(mut out: impl Write, width: usize, values: &[f64]) -> io::Result<()> {
    if values.is_empty() || values.len().checked_rem(width) != Some(0) {
        let message = format!("{} values do not make rows of {width}", values.len());
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let rows = values.len() / width;
    let header =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {width}), }}");
    let start = MAGIC.len() + 4;
    let length = (start + header.len() + 1).next_multiple_of(ALIGNMENT) - start;
    let mut bytes = [MAGIC, &[1, 0], &(length as u16).to_le_bytes()].concat();
    bytes.extend(format!("{header:<0$}\n", length - 1).bytes());
    bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    out.write_all(&bytes)
}

pub fn parse(mut bytes: Vec<u8>) -> Result<Array, Fault> {
    let damaged = || Fault::new("the .npy header is damaged; save the array again");
    let (header_start, length) = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => (10, u32::from_le_bytes([a, b, 0, 0])),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d])),
        [version @ 4..=255, ..] => {
            return Err(Fault::new(format!(
                ".npy version {version} is unknown; 1 to 3 are read"
            )));
        }
        _ => return Err(damaged()),
    };
    let header = bytes[header_start..]
        .get(..length as usize)
        .ok_or_else(damaged)?;
    let data_start = header_start + header.len();
    let header = String::from_utf8_lossy(header).replace('"', "'");
    let order = entry(&header, "fortran_order")
        .filter(|rest| rest.starts_with("True") || rest.starts_with("False"));
    bytes.drain(..data_start);
    let array = Array {
        name: "the array".into(),
        element: parse_element(entry(&header, "descr").ok_or_else(damaged)?)?,
        is_fortran_order: order.ok_or_else(damaged)?.starts_with("True"),
        shape: entry(&header, "shape")
            .and_then(parse_shape)
            .ok_or_else(damaged)?,
        bytes,
    };
    check_size(&array).map(|()| array)
}

fn check_size(array: &Array) -> Result<(), Fault> {
    let needed = size_in_bytes(&array.shape, array.element);
    let found = array.bytes.len() as u64;
    if needed == 0 {
        return Err(Fault::new("the array is empty"));
    }
    if found != needed {
        let cause = if found < needed {
            "the file is cut short"
        } else {
            "save one array to a file"
        };
        let shape = shape_text(&array.shape);
        return Err(Fault::new(format!(
            "the shape {shape} needs {needed} bytes of values but there are {found}; {cause}"
        )));
    }
    Ok(())
}

/// The header from the value of `key` on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = header.split_once(&format!("'{key}'"))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

fn parse_shape(text: &str) -> Option<Vec<usize>> {
    let (lengths, _) = text.strip_prefix('(')?.split_once(')')?;
    // Python 2 wrote `(3L,)`.
    let lengths = lengths
        .split(',')
        .map(|length| length.trim().trim_end_matches('L'));
    lengths
        .filter(|length| !length.is_empty())
        .map(|length| length.parse().ok())
        .collect()
}

fn parse_element(text: &str) -> Result<Element, Fault> {
    let Some((name, _)) = text
        .strip_prefix('\'')
        .and_then(|rest| rest.split_once('\''))
    else {
        return Err(Fault::new(
            "the array has named fields; save one field, or a plain array of shape (rows, columns)",
        ));
    };
    let (kind, size) = match *name.as_bytes() {
        [b'<' | b'>', b'f', size @ b'2'] => (Kind::Narrow(Format::F16), size),
        [b'<' | b'>', b'f', size @ (b'4' | b'8')] => (Kind::Native, size),
        [b'<' | b'>', b'i', size @ (b'2' | b'4' | b'8')]
        | [b'|' | b'<' | b'>', b'i', size @ b'1'] => (Kind::Signed, size),
        [b'<' | b'>', b'u', size @ (b'2' | b'4' | b'8')]
        | [b'|' | b'<' | b'>', b'u' | b'b', size @ b'1'] => (Kind::Unsigned, size),
        _ => {
            return Err(Fault::new(format!(
                "the dtype {} is not a float or integer of up to 8 bytes; save `array.astype(\"f8\")`",
                quote(name)
            )));
        }
    };
    Ok(Element {
        kind,
        size: usize::from(size - b'0'),
        is_big_endian: name.starts_with('>'),
    })
}
