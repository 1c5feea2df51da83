//! Matches the names that a user wrote to those in a header.

use crate::fault;

/// The columns called `name`: spelt exactly, or else in another case or with other spacing.
pub fn positions(header: &[&str], name: &str) -> Vec<usize> {
    let all = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..header.len())
            .filter(|&index| is_match(header[index]))
            .collect()
    };
    let exact = all(&|cell| cell == name);
    if !exact.is_empty() {
        return exact;
    }
    let wanted = words(name);
    let alike = all(&|cell| !wanted.is_empty() && words(cell) == wanted);
    match header.first() {
        // A header that is a comment with no space after its mark.
        Some(first) if alike.is_empty() && first.strip_prefix('#') == Some(name) => vec![0],
        _ => alike,
    }
}

/// A parameter whose name resembles another column's more than its own, with that column.
pub fn out_of_order<'a>(header: &[&'a str], names: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let mut named = names
        .iter()
        .zip(header)
        .filter(|(name, _)| !name.is_empty());
    named.find_map(|(&name, own)| {
        let best = header.iter().max_by_key(|cell| likeness(name, cell))?;
        (likeness(name, best) > likeness(name, own)).then_some((name, *best))
    })
}

/// Two points for each word in common, and one for a word that opens another: `w` and `width`.
fn likeness(name: &str, cell: &str) -> usize {
    let parts = |text: &str| -> Vec<String> {
        let parts = text.split(|c: char| !c.is_alphanumeric());
        parts
            .filter(|part| !part.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    let cell = parts(cell);
    let points = |word: &String| match () {
        () if cell.contains(word) => 2,
        () => usize::from(
            cell.iter()
                .any(|other| other.starts_with(word) || word.starts_with(other)),
        ),
    };
    parts(name).iter().map(points).sum()
}

fn words(text: &str) -> Vec<String> {
    text.split(|c: char| c.is_whitespace() || c == '_' || c == '-')
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The names, for a message.
pub fn list(names: &[&str]) -> String {
    let mut list = fault::list(names);
    if list.contains(char::REPLACEMENT_CHARACTER) {
        list += " (the header is in a legacy code page; save the file as UTF-8)";
    }
    list
}
