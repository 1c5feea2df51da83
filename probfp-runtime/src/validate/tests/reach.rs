use super::*;
use core::slice;
use std::boxed::Box;
use std::collections::{BTreeSet, VecDeque};
use std::string::String;
use std::vec;

struct Matrix([f32; 2]);

impl<'a> IntoIterator for &'a Matrix {
    type Item = &'a f32;
    type IntoIter = slice::Iter<'a, f32>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

struct Lanes([f64; 2]);

impl AsRef<[f64; 2]> for Lanes {
    fn as_ref(&self) -> &[f64; 2] {
        &self.0
    }
}

struct Rows(Vec<Matrix>);

impl AsRef<[Matrix]> for Rows {
    fn as_ref(&self) -> &[Matrix] {
        &self.0
    }
}

struct Singular;

/// Asserts the numbers of a value, and that each has a place of its own.
macro_rules! assert_numbers {
    ($value:expr, $expected:expr) => {{
        let mut call = Call::default();
        outputs!(&mut call, $value);
        let numbers: Vec<f64> = call.results.iter().map(|result| result.value).collect();
        let places: BTreeSet<u64> = call.results.iter().map(|result| result.place).collect();
        assert_eq!(
            numbers,
            (1..).take($expected).map(f64::from).collect::<Vec<_>>()
        );
        assert_eq!(places.len(), numbers.len());
    }};
}

#[test]
fn the_numbers_of_std_types_are_found() {
    assert_numbers!(
        (
            1_u128,
            true,
            "text",
            [Some(2.0_f32), None],
            vec![(3_i8,)],
            crate::F8E4M3::from_f64(4.0)
        ),
        4
    );
    assert_numbers!(Err::<f32, _>(1.0_f64), 1);
    assert_numbers!(Err::<f32, _>(String::new()), 0);
    assert_numbers!(VecDeque::from([[1.0_f32, 2.0], [3.0, 4.0]]), 4);
}

#[test]
fn other_types_are_reached_through_their_traits() {
    let matrix = || Matrix([1.0, 2.0]);
    assert_numbers!(Some(&matrix()), 2);
    assert_numbers!(Box::new(Rows(vec![matrix(), Matrix([3.0, 4.0])])), 4);
    assert_numbers!([half::f16::ONE], 1);
    assert_numbers!(
        Ok::<_, Singular>(Some((matrix(), Lanes([3.0, 4.0]), 5_u8))),
        5
    );
    assert_numbers!(Err::<Matrix, _>(Singular), 0);
    assert_numbers!(Err::<Matrix, _>(1.0_f32), 1);
}
