//! `serde` support. As in `half`, a number is stored as its bits, so nothing is lost.

use super::for_each_type;
use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! as_bits {
    ([$($generics:tt)*] $type:ty, $bits:ty) => {
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_bits().serialize(serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let bits = <$bits>::deserialize(deserializer)?;
                let value = Self::from_bits(bits);
                if value.to_bits() == bits {
                    Ok(value)
                } else {
                    let found = Unexpected::Unsigned(bits.into());
                    Err(Error::invalid_value(found, &"the bits of a number in this format"))
                }
            }
        }
    };
}

for_each_type!(as_bits);
as_bits!([] crate::E8M0, u8);
