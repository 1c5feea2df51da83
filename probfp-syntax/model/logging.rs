//! `log`, `tracing` and `defmt`.

#[native] #[macro_export] macro_rules! trace {}
#[native] #[macro_export] macro_rules! debug {}
#[native] #[macro_export] macro_rules! info {}
#[native] #[macro_export] macro_rules! warn {}
#[native] #[macro_export] macro_rules! error {}
#[native] #[macro_export] macro_rules! instrument {}

#[stub] pub fn flush();
#[stub] pub fn logger();
#[stub] pub fn max_level();
#[stub] pub fn set_max_level();
