//! Each token is read by its own crate's edition. The generated tests compare the reading with rustc's.

use older::Depth;
use probfp::prob_range;

#[prob_range(x ~ uniform(1, 2), output = 2.0..=4.0)]
fn an_array_lent_its_items_until_2021(x: f32) -> f32 {
    older::array_items(x)
}

#[prob_range(x ~ uniform(1, 2), output = 1.0..=2.0)]
fn a_boxed_slice_gives_its_items_since_2024(x: f32) -> f32 {
    let boxed: Box<[f32]> = Box::new([x]);
    x * boxed.into_iter().next().unwrap().depth()
}

#[prob_range(x ~ uniform(1, 2), output = 7.0..=14.0)]
fn each_edition_has_its_prelude(x: f32) -> f32 {
    older::own_from_iter(x)
}

#[prob_range(x ~ uniform(1, 2), output = 4.0..=8.0)]
fn a_fragment_is_that_of_the_macros_edition(x: f32) -> f32 {
    x * older::is_pattern!(1 | 2) * older::is_expression!(_)
}

macro_rules! gain {
    () => {
        5.0
    };
}

#[prob_range(x ~ uniform(1, 2), output = 15.0..=30.0)]
fn an_inner_macro_is_the_callers_unless_it_is_local(x: f32) -> f32 {
    x * older::own_gain!() * older::callers_gain!()
}

macro_rules! scaled {
    ($name:ident, $factor:expr) => {
        paste::paste! {
            #[prob_range(x ~ uniform(1, 2), output = 3.0..=6.0)]
            fn [<$name _keeps_its_brackets>](x: f32) -> f32 {
                x * $factor
            }
        }
    };
}
scaled!(a_pasted_fragment, 1.0 + 2.0);

#[prob_range(x ~ uniform(1, 2), output = 3.0..=6.0)]
fn an_impl_may_be_included_in_another_body(x: f32) -> f32 {
    older::filtered(x)
}

#[prob_range(x ~ uniform(1, 2), output = 7.0..=14.0)]
fn a_glob_of_the_first_prelude_brings_no_later_trait(x: f32) -> f32 {
    x * older::first_prelude::own_try_into()
}

#[prob_range(x ~ uniform(1, 2), output = 9.0..=18.0)]
fn only_stds_into_iter_passes_over_an_array(x: f32) -> f32 {
    x * older::own_into_iter()
}

#[prob_range(x ~ uniform(1, 2), output = 30.0..=60.0)]
fn files_are_found_from_where_they_are_named(x: f32) -> f32 {
    x * older::files::FROM_INCLUDED * older::files::inline::part::GAIN * older::files::TWICE[1]
}

#[prob_range(x ~ uniform(1, 2), output = 3.0..=6.0)]
fn a_crate_comes_before_a_primitive_type(x: f32) -> f32 {
    x * older::files::of_crate()
}

#[prob_range(x ~ uniform(1, 2), output = 6.0..=12.0)]
fn a_path_starts_where_the_edition_of_its_colons_says(x: f32) -> f32 {
    x * oldest::rooted!(libm) * oldest::imports::gain()
}

#[prob_range(x ~ uniform(1, 2), output = 4.0..=8.0)]
fn a_local_inner_macro_may_be_imported(x: f32) -> f32 {
    #[allow(unused_macros)]
    macro_rules! borrowed {
        () => {
            5.0
        };
    }
    x * older::borrowed_gain!()
}

#[prob_range(x ~ uniform(1, 2), output = 3.0..=6.0)]
fn an_impl_may_come_from_a_macro_with_a_name_of_std(x: f32) -> f32 {
    older::written(x)
}

#[prob_range(x ~ uniform(1, 2), output = 3.0..=6.0)]
fn the_question_mark_was_a_macro(x: f32) -> f32 {
    oldest::tripled(Ok(x)).unwrap()
}

/// To the first edition, this is `::libm`.
mod libm {
    pub const GAIN: f32 = 3.0;
}

struct Amplifier;

macro_rules! amplifier {
    ($factor:expr) => {
        #[prob_range]
        impl Amplifier {
            // The file makes the attribute add an item to the body.
            #[prob_range(x ~ empirical("tests/older/levels.csv"), confidence = 0.5)]
            fn plain(x: f32) -> f32 {
                x * $factor
            }

            #[prob_range(x ~ empirical("tests/older/levels.csv"), confidence = 0.5)]
            fn with_attribute(x: f32) -> f32 {
                #![allow(clippy::all)]
                x * $factor
            }
        }
    };
}
amplifier!(1.0 + 2.0);

#[test]
fn a_method_keeps_the_brackets_of_a_fragment() {
    assert_eq!(
        [Amplifier::plain(2.0), Amplifier::with_attribute(2.0)],
        [6.0; 2]
    );
}
