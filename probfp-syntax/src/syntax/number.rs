//! The parts of a number literal.

pub struct Number {
    /// Without a prefix or any `_`.
    pub digits: String,
    pub radix: u32,
    pub suffix: &'static str,
}

impl Number {
    pub fn of(literal: &'static str) -> Self {
        let (radix, rest) = match literal.as_bytes() {
            [b'0', b'x', ..] => (16, &literal[2..]),
            [b'0', b'o', ..] => (8, &literal[2..]),
            [b'0', b'b', ..] => (2, &literal[2..]),
            _ => (10, literal),
        };
        let is_part = |byte: &u8| match radix {
            16 => byte.is_ascii_hexdigit() || *byte == b'_',
            _ => matches!(byte, b'0'..=b'9' | b'_' | b'.' | b'e' | b'E' | b'+' | b'-'),
        };
        let (digits, suffix) = rest.split_at(rest.bytes().take_while(is_part).count());
        Self {
            digits: digits.replace('_', ""),
            radix,
            suffix,
        }
    }

    pub fn is_float(&self) -> bool {
        self.radix == 10
            && (self.suffix.starts_with('f')
                || !self.digits.bytes().all(|byte| byte.is_ascii_digit()))
    }

    pub fn whole(&self) -> Option<i128> {
        i128::from_str_radix(&self.digits, self.radix).ok()
    }
}
