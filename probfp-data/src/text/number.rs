//! Reads cells as numbers, with either decimal mark and with grouped thousands.

use crate::fault::quote;

/// The character between the whole and the fractional digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// Spellings of a missing value, in lower case.
const MISSING: &[&str] = &[
    "na", "n/a", "<na>", "nan", "-nan", "null", "none", "missing", "-", "--", "—", "?", ".",
];

/// The value of a cell whose decimal mark is `mark`. It may be infinite or NaN.
pub fn parse(cell: &str, mark: Mark) -> Option<f64> {
    if mark == Mark::Point
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    if !cell.is_ascii() {
        return parse(&to_ascii(cell)?, mark);
    }
    let (decimal, group) = match mark {
        Mark::Point => (b'.', b','),
        Mark::Comma => (b',', b'.'),
    };
    let bytes = cell.as_bytes();
    let mut plain = Vec::with_capacity(bytes.len());
    let mut index = 0;
    while index < bytes.len() {
        match bytes[index] {
            byte if byte == decimal => plain.push(b'.'),
            byte if byte == group || byte == b' ' || byte == b'\'' => {
                separates_thousands(bytes, index).then_some(())?;
            }
            // Fortran's exponent, which always has a sign.
            b'D' | b'd' if matches!(bytes.get(index + 1), Some(b'+' | b'-')) => plain.push(b'e'),
            byte => plain.push(byte),
        }
        index += 1;
    }
    str::from_utf8(&plain).ok()?.parse().ok()
}

/// The cell with typographic signs, spaces and full-width forms replaced, if that leaves ASCII.
fn to_ascii(cell: &str) -> Option<String> {
    let replace = |character: char| match character {
        '\u{2212}' | '\u{2013}' => Some('-'),
        '\u{2019}' => Some('\''),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(character as u32 - 0xFEE0),
        _ if character.is_whitespace() || character == '\u{FEFF}' => Some(' '),
        _ => character.is_ascii().then_some(character),
    };
    let ascii: Option<String> = cell.chars().map(replace).collect();
    Some(ascii?.trim().to_owned())
}

/// Whether `bytes[index]` has three digits after it, and a whole number in threes before it.
fn separates_thousands(bytes: &[u8], index: usize) -> bool {
    let digits_after = bytes[index + 1..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit());
    let before = &bytes[usize::from(matches!(bytes[0], b'+' | b'-'))..index];
    let digits_before = before
        .iter()
        .rev()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    digits_after.count() == 3
        && match &before[..before.len() - digits_before] {
            [] => (1..=3).contains(&digits_before) && before[0] != b'0',
            [.., earlier] => *earlier == bytes[index],
        }
}

/// Whether the cell is a number with either mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, Mark::Point)
        .or_else(|| parse(cell, Mark::Comma))
        .is_some()
}

/// The only mark with which the cell is a number: none for `12` and for `1,234`.
pub fn proven_mark(cell: &str) -> Option<Mark> {
    match (parse(cell, Mark::Point), parse(cell, Mark::Comma)) {
        (Some(_), None) => Some(Mark::Point),
        (None, Some(_)) => Some(Mark::Comma),
        _ => None,
    }
}

/// Whether the cell stands where a number was meant: `n/a`, `#DIV/0!`.
pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
        || (cell.len() > 1 && cell.starts_with('#') && !cell.contains(char::is_lowercase))
}

/// Whether the cell is a number with something around it: `12 V`, `$5`, `(17)`.
pub fn is_decorated(cell: &str) -> bool {
    is_number(cell.trim_matches(|c: char| !c.is_ascii_digit()))
}

/// The finite value of a cell, or what is wrong with it and the fix.
///
/// Without a `mark`, nothing in the file has shown which one it uses.
pub fn read(cell: &str, mark: Option<Mark>) -> Result<f64, String> {
    let shown = || quote(cell);
    match parse(cell, mark.unwrap_or(Mark::Point)) {
        Some(_) if mark.is_none() && cell.contains(',') => Err(format!(
            "{} is ambiguous, since its comma may mark decimals or thousands; write {} or {}",
            shown(),
            quote(&cell.replace(',', ".")),
            quote(&cell.replace(',', "")),
        )),
        Some(value) if value.is_finite() => Ok(value),
        Some(value) if value.is_infinite() => Err(format!(
            "{} is not a finite number; correct it or remove its row",
            shown()
        )),
        _ if cell.is_empty() => Err("the cell is empty; fill it in or remove its row".into()),
        _ if is_missing(cell) => Err(format!(
            "{} is a missing value; fill it in or remove its row",
            shown()
        )),
        None if is_number(cell) => Err(format!(
            "{} has another decimal mark than the rest of its column; use one throughout",
            shown()
        )),
        _ => Err(format!(
            "{} is not a number; correct it, or start its line with `# ` to leave the row out",
            shown()
        )),
    }
}
