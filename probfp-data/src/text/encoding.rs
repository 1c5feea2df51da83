//! Turns the bytes of a text file into a string.

/// The first bytes of files that people mistake for text, with what they are.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive, such as .xlsx or .npz"),
    (b"\xD0\xCF\x11\xE0", "an .xls workbook"),
    (b"\x1F\x8B", "compressed with gzip"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd"),
    (b"PAR1\x15", "a Parquet file"),
    (b"\x89HDF", "an HDF5 file"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer (run `git lfs pull`)",
    ),
];

/// Decodes UTF-8, UTF-16 or UTF-32 and drops the byte-order mark, or says what the file is instead.
///
/// Other bytes become U+FFFD: numbers and separators are ASCII in every legacy code page.
pub fn decode_text(bytes: Vec<u8>) -> Result<String, &'static str> {
    if let Some((_, kind)) = SIGNATURES
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
    {
        return Err(kind);
    }
    let mut text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    let marks = text.len() - text.trim_start_matches('\u{FEFF}').len();
    text.drain(..marks);
    if is_binary(&text) {
        Err("binary data")
    } else {
        Ok(text)
    }
}

/// Whether the text opens with more control characters than a stray NUL or colour code explains.
fn is_binary(text: &str) -> bool {
    let is_foreign = |c: &char| c.is_ascii_control() && !matches!(c, '\t'..='\r' | '\x1B' | '\0');
    text.chars().take(1024).filter(is_foreign).count() > 8
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, rest) = bytes.as_chunks();
    let mut text =
        String::from_utf16_lossy(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>());
    text.extend(rest.first().map(|_| char::REPLACEMENT_CHARACTER));
    text
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let decode = |chunk: &[u8]| char::from_u32(unit(chunk.try_into().ok()?));
    bytes
        .chunks(4)
        .map(|chunk| decode(chunk).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
