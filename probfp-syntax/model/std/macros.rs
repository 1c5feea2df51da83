//! The macros of std, and its derives.

#[native] #[macro_export] macro_rules! cfg {}
#[native] #[macro_export] macro_rules! cfg_select {}
#[native] #[macro_export] macro_rules! column {}
#[native] #[macro_export] macro_rules! concat {}
#[native] #[macro_export] macro_rules! env {}
#[native] #[macro_export] macro_rules! file {}
#[native] #[macro_export] macro_rules! format_args {}
#[native] #[macro_export] macro_rules! include {}
#[native] #[macro_export] macro_rules! include_bytes {}
#[native] #[macro_export] macro_rules! include_str {}
#[native] #[macro_export] macro_rules! is_x86_feature_detected {}
#[native] #[macro_export] macro_rules! line {}
#[native] #[macro_export] macro_rules! module_path {}
#[native] #[macro_export] macro_rules! option_env {}
#[native] #[macro_export] macro_rules! panic {}
#[native] #[macro_export] macro_rules! stringify {}
#[native] #[macro_export] macro_rules! thread_local {}
#[native] #[macro_export] macro_rules! write {}
#[native] #[macro_export] macro_rules! writeln {}

#[native] #[macro_export] macro_rules! Clone {}
#[native] #[macro_export] macro_rules! Copy {}
#[native] #[macro_export] macro_rules! Debug {}
#[native] #[macro_export] macro_rules! Default {}
#[native] #[macro_export] macro_rules! Eq {}
#[native] #[macro_export] macro_rules! Hash {}
#[native] #[macro_export] macro_rules! Ord {}
#[native] #[macro_export] macro_rules! PartialEq {}
#[native] #[macro_export] macro_rules! PartialOrd {}

#[macro_export] macro_rules! assert { ($holds:expr $(, $($text:tt)*)?) => { if !$holds { $crate::panic!($($($text)*)?) } }; }
#[macro_export] macro_rules! assert_eq { ($a:expr, $b:expr $(, $($text:tt)*)?) => { $crate::assert!($a == $b $(, $($text)*)?) }; }
#[macro_export] macro_rules! assert_ne { ($a:expr, $b:expr $(, $($text:tt)*)?) => { $crate::assert!(!($a == $b) $(, $($text)*)?) }; }
#[macro_export] macro_rules! debug_assert { ($holds:expr $(, $($text:tt)*)?) => { $crate::assert!(!$crate::cfg!(debug_assertions) || $holds $(, $($text)*)?) }; }
#[macro_export] macro_rules! debug_assert_eq { ($a:expr, $b:expr $(, $($text:tt)*)?) => { $crate::debug_assert!($a == $b $(, $($text)*)?) }; }
#[macro_export] macro_rules! debug_assert_ne { ($a:expr, $b:expr $(, $($text:tt)*)?) => { $crate::debug_assert!(!($a == $b) $(, $($text)*)?) }; }

#[macro_export] macro_rules! todo { ($($text:tt)*) => {{ $crate::format_args!($($text)*); $crate::panic!() }}; }
#[macro_export] macro_rules! unimplemented { ($($text:tt)*) => {{ $crate::format_args!($($text)*); $crate::panic!() }}; }
#[macro_export] macro_rules! unreachable { ($($text:tt)*) => { $crate::panic!($($text)*) }; }

#[macro_export] macro_rules! eprint { ($($text:tt)*) => {{ $crate::format_args!($($text)*); }}; }
#[macro_export] macro_rules! eprintln { ($($text:tt)*) => {{ $crate::format_args!($($text)*); }}; }
#[macro_export] macro_rules! print { ($($text:tt)*) => {{ $crate::format_args!($($text)*); }}; }
#[macro_export] macro_rules! println { ($($text:tt)*) => {{ $crate::format_args!($($text)*); }}; }
#[macro_export] macro_rules! format { ($($text:tt)*) => { $crate::string::text($crate::format_args!($($text)*)) }; }

#[macro_export]
macro_rules! dbg {
    () => { () };
    ($value:expr $(,)?) => {{ $value }};
    ($($value:expr),+ $(,)?) => { ($($value),+,) };
}

#[macro_export]
macro_rules! matches {
    ($value:expr, $pattern:pat $(if $guard:expr)? $(,)?) => { match $value { $pattern $(if $guard)? => true, _ => false } };
}

#[macro_export]
macro_rules! r#try {
    ($result:expr $(,)?) => { match $result { $crate::result::Result::Ok(value) => value, $crate::result::Result::Err(error) => return $crate::result::Result::Err($crate::convert::From::from(error)) } };
}

#[macro_export]
macro_rules! vec {
    () => { $crate::vec::Vec::new() };
    ($item:expr; $count:expr) => { $crate::vec::repeated($item, $count) };
    ($($item:expr),+ $(,)?) => { $crate::vec::from_array([$($item),+]) };
}

// The attribute, which an import may rename.
#[native] #[macro_export] macro_rules! test {}
