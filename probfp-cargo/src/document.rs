//! Reads cargo's own TOML and JSON files, which it has checked, into a flat list.
//!
//! A full parser of either would cost a user's first build more than all of this crate.

use std::fs;
use std::path::Path;

/// Deeper nesting than any of cargo's files has.
const DEEPEST: usize = 64;

/// Each scalar under its dotted path, such as `package.name` or `deps.0.1`.
#[derive(Debug, Default)]
pub struct Document(Vec<(String, String)>);

impl Document {
    /// `None` if the file cannot be read, or is malformed.
    pub fn read(file: &Path) -> Option<Self> {
        Self::parse(&fs::read_to_string(file).ok()?)
    }

    /// JSON's objects and arrays are TOML's inline ones, but for `:` in place of `=`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut reader = Reader {
            text: text.trim_start_matches('\u{feff}'),
            at: 0,
            entries: Vec::new(),
        };
        if reader.peek() == Some(b'{') {
            reader.value(String::new(), 0)?;
        } else {
            reader.tables()?;
        }
        Some(Self(reader.entries))
    }

    pub fn get(&self, path: &str) -> Option<&str> {
        let entry = self.0.iter().find(|entry| entry.0 == path)?;
        Some(&entry.1)
    }

    /// The rest of each path that starts with `prefix`, and its scalar.
    pub fn under<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
        let entries = self.0.iter();
        entries.filter_map(move |(path, value)| Some((path.strip_prefix(prefix)?, &**value)))
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    entries: Vec<(String, String)>,
}

impl Reader<'_> {
    /// The next byte after any space and comments.
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() {
            match bytes[self.at] {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'#' => self.at += self.text[self.at..].find('\n')?,
                byte => return Some(byte),
            }
        }
        None
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn tables(&mut self) -> Option<()> {
        let mut table = String::new();
        while self.peek().is_some() {
            if self.eat(b'[') {
                let is_array = self.eat(b'[');
                table = self.key("")?;
                (self.eat(b']') && (!is_array || self.eat(b']'))).then_some(())?;
            } else {
                self.pair(&table, 0)?;
            }
        }
        Some(())
    }

    fn pair(&mut self, table: &str, depth: usize) -> Option<()> {
        let path = self.key(table)?;
        (self.eat(b'=') || self.eat(b':')).then_some(())?;
        self.value(path, depth)
    }

    fn key(&mut self, table: &str) -> Option<String> {
        let mut path = table.to_owned();
        loop {
            if !path.is_empty() {
                path.push('.');
            }
            path += &self.scalar(true)?;
            if !self.eat(b'.') {
                return Some(path);
            }
        }
    }

    fn value(&mut self, path: String, depth: usize) -> Option<()> {
        (depth < DEEPEST).then_some(())?;
        if self.eat(b'{') {
            while !self.eat(b'}') {
                self.pair(&path, depth + 1)?;
                self.eat(b',');
            }
        } else if self.eat(b'[') {
            let mut index = 0;
            while !self.eat(b']') {
                self.value(format!("{path}.{index}"), depth + 1)?;
                self.eat(b',');
                index += 1;
            }
        } else {
            let scalar = self.scalar(false)?;
            self.entries.push((path, scalar));
        }
        Some(())
    }

    fn scalar(&mut self, is_key: bool) -> Option<String> {
        if let quote @ (b'"' | b'\'') = self.peek()? {
            return self.string(quote);
        }
        let (bytes, start) = (self.text.as_bytes(), self.at);
        while self.at < bytes.len() {
            match bytes[self.at] {
                b',' | b']' | b'}' | b'#' | b'\r' | b'\n' => break,
                b'.' | b'=' if is_key => break,
                _ => self.at += 1,
            }
        }
        (self.at > start).then(|| self.text[start..self.at].trim_end().to_owned())
    }

    fn string(&mut self, quote: u8) -> Option<String> {
        let bytes = self.text.as_bytes();
        let is_fence = |at: usize| bytes[at..].starts_with(&[quote; 3]);
        let width = if is_fence(self.at) { 3 } else { 1 };
        let start = self.at + width;
        let (mut end, mut has_escapes) = (start, false);
        while end < bytes.len() {
            if bytes[end] == b'\\' && quote == b'"' {
                has_escapes = true;
                end += 1;
            } else if bytes[end] == quote && (width == 1 || is_fence(end) && !is_fence(end + 1)) {
                self.at = end + width;
                let inner = &self.text[start..end];
                return Some(if has_escapes {
                    unescape(inner)
                } else {
                    inner.into()
                });
            }
            end += 1;
        }
        None
    }
}

/// Undoes the escapes of a backslash, a quote and white space. Others stay as they are written.
pub fn unescape(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => plain.push(character),
            Some('n') => plain.push('\n'),
            Some('r') => plain.push('\r'),
            Some('t') => plain.push('\t'),
            Some(same @ ('\\' | '"')) => plain.push(same),
            Some(other) => plain.extend(['\\', other]),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::Document;

    const MANIFEST: &str = r#"
        package.description = """
[package]
edition = "2015" \""" é""""
        [ package . 'metadata' ] # edition = "2018"
        when = 1979-05-27 07:32:00
        list = [ [1, 2], # ]
            { a.b = 'c\' }, ]
        [[bin]]
        "name" = ""
        [lib]
        proc-macro=true # last"#;

    #[test]
    fn text_that_looks_like_a_table_is_not_one() {
        let document = Document::parse(MANIFEST).unwrap();
        assert_eq!(document.get("package.edition"), None);
        assert_eq!(document.get("package.metadata.list.1.a.b"), Some("c\\"));
        assert_eq!(document.get("bin.name"), Some(""));
        assert_eq!(document.get("lib.proc-macro"), Some("true"));
    }

    #[test]
    fn json_is_read_only_when_it_is_whole() {
        let json = r#"{"features":"[\"a\"]","deps":[[1,"b",false,2]],"c":{}}"#;
        let document = Document::parse(json).unwrap();
        assert_eq!(document.get("features"), Some(r#"["a"]"#));
        assert_eq!(document.get("deps.0.3"), Some("2"));
        assert!((1..json.len()).all(|end| Document::parse(&json[..end]).is_none()));
    }
}
