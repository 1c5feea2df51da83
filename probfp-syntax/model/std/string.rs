//! Text, which can be carried around but not used.

use crate::ops::Deref;

#[native] pub struct String;

#[native(text)] pub fn text(arguments: crate::fmt::Arguments) -> String;

#[also(String)]
#[native(text)]
impl String {
    pub fn new() -> String;
    pub fn as_str(&self) -> &str;
}

#[also(str)]
impl str {}

pub trait ToString { fn to_string(&self) -> String; }

#[native(text)] impl<T: crate::fmt::Display> ToString for T { fn to_string(&self) -> String; }
#[native(text)] impl Clone for String { fn clone(&self) -> String; }
#[native(text)] impl Default for String { fn default() -> String; }
#[native(text)] impl Deref for String { type Target = str; fn deref(&self) -> &str; }
#[native(text)] impl From<&str> for String { fn from(text: &str) -> String; }
