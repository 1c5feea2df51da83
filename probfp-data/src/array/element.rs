//! The types of element that arrays and tensors hold.

use probfp_runtime::Format;

/// A `dtype`.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub kind: Kind,
    /// In bytes.
    pub size: usize,
    pub is_big_endian: bool,
}

/// What the bits of an element mean.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// `f32` or `f64`, by its size.
    Native,
    Narrow(Format),
    /// FP8 with this many mantissa bits and no infinity, whose NaN is the code of −0.
    Fnuz(u32),
    /// E8M0: a power of two.
    Scale,
    Signed,
    /// A boolean too.
    Unsigned,
}

impl Element {
    pub fn is_integer(self) -> bool {
        matches!(self.kind, Kind::Signed | Kind::Unsigned)
    }

    pub fn read(self, bytes: &[u8], offset: usize) -> f64 {
        let (mut bits, mut index) = (0, 0);
        while index < self.size {
            let next = if self.is_big_endian {
                index
            } else {
                self.size - 1 - index
            };
            bits = bits << 8 | bytes[offset + next] as u64;
            index += 1;
        }
        let unused = 64 - 8 * self.size;
        match self.kind {
            Kind::Native if self.size == 4 => f32::from_bits(bits as u32) as f64,
            Kind::Native => f64::from_bits(bits),
            Kind::Narrow(format) => format.decode(bits),
            Kind::Fnuz(_) if bits == 0x80 => f64::NAN,
            Kind::Fnuz(mantissa_bits) => fnuz(bits as u32, mantissa_bits),
            Kind::Scale if bits == 0xFF => f64::NAN,
            Kind::Scale => power_of_two(bits as i32 - 127),
            Kind::Signed => ((bits << unused) as i64 >> unused) as f64,
            Kind::Unsigned => bits as f64,
        }
    }
}

fn fnuz(bits: u32, mantissa_bits: u32) -> f64 {
    let (one, bias) = (1 << mantissa_bits, 64 >> mantissa_bits);
    let (exponent, significand) = match (bits & 0x7F) >> mantissa_bits {
        0 => (1, bits % one),
        exponent => (exponent as i32, one + bits % one),
    };
    let size = f64::from(significand) * power_of_two(exponent - bias - mantissa_bits as i32);
    if bits & 0x80 == 0 { size } else { -size }
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
