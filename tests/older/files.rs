//! Files that are named in odd ways.

pub const FROM_INCLUDED: f32 = include!("other/expression.in");

pub mod inline {
    #![path = "other"]
    pub mod part;
}

pub const TWICE: [f32; 2] = {
    macro_rules! step {
        () => {
            1.0
        };
    }
    let first = include!("other/block.in");
    macro_rules! step {
        () => {
            7.5
        };
    }
    [first, include!("other/block.in")]
};

pub fn of_crate() -> f32 {
    u16::MAX as _
}
