//! As much JSON as the header of a `.safetensors` file needs.
//!
//! `serde_json` would enter every user's build, and take longer to compile than this whole crate.

/// The deepest nesting. A header has three levels.
const DEPTH: usize = 16;

pub enum Json<'a> {
    Object(Vec<(String, Json<'a>)>),
    List(Vec<Json<'a>>),
    Text(String),
    /// A number, `true`, `false` or `null`.
    Word(&'a str),
}

impl<'a> Json<'a> {
    /// The one value that `text` holds.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut reader = Reader { rest: text };
        let value = reader.value(0)?;
        reader.rest.trim_ascii().is_empty().then_some(value)
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        let Self::Object(fields) = self else {
            return None;
        };
        Some(&fields.iter().find(|(key, _)| key == name)?.1)
    }

    /// The elements of a list of whole numbers.
    pub fn counts<T: std::str::FromStr>(&self) -> Option<Vec<T>> {
        let count = |element: &Self| match element {
            Self::Word(digits) => digits.parse().ok(),
            _ => None,
        };
        match self {
            Self::List(elements) => elements.iter().map(count).collect(),
            _ => None,
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, symbol: u8) -> Option<()> {
        self.rest = self.rest.trim_ascii_start();
        (self.rest.as_bytes().first() == Some(&symbol)).then(|| self.rest = &self.rest[1..])
    }

    fn value(&mut self, depth: usize) -> Option<Json<'a>> {
        if depth > DEPTH {
            None
        } else if self.eat(b'{').is_some() {
            let field = |reader: &mut Self| {
                let key = reader.eat(b'"').and_then(|()| reader.string())?;
                reader.eat(b':')?;
                Some((key, reader.value(depth + 1)?))
            };
            self.until(b'}', field).map(Json::Object)
        } else if self.eat(b'[').is_some() {
            self.until(b']', |reader| reader.value(depth + 1))
                .map(Json::List)
        } else if self.eat(b'"').is_some() {
            self.string().map(Json::Text)
        } else {
            let is_past = |c: char| !c.is_ascii_alphanumeric() && !matches!(c, '+' | '-' | '.');
            let word;
            (word, self.rest) = self.rest.split_at(self.rest.find(is_past)?);
            (!word.is_empty()).then_some(Json::Word(word))
        }
    }

    /// Items between commas, and the bracket that closes them.
    fn until<T>(&mut self, end: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while self.eat(end).is_none() {
            if !items.is_empty() {
                self.eat(b',')?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    /// The rest of a string whose opening quote has been read.
    fn string(&mut self) -> Option<String> {
        // Two escapes may make one character, as they do in UTF-16.
        let (mut units, mut characters) = (Vec::new(), self.rest.chars());
        loop {
            let character = match characters.next()? {
                '"' => break,
                '\\' => match characters.next()? {
                    'u' => {
                        let (digits, rest) = characters.as_str().split_at_checked(4)?;
                        units.push(u16::from_str_radix(digits, 16).ok()?);
                        characters = rest.chars();
                        continue;
                    }
                    'b' => '\x08',
                    'f' => '\x0C',
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    other => other,
                },
                other => other,
            };
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        }
        self.rest = characters.as_str();
        Some(String::from_utf16_lossy(&units))
    }
}
