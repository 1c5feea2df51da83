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
