macro_rules! scaled {
    () => {
        #[probfp::prob_range(x ~ uniform(0, 1), output = 0.0..=2.0)]
        pub fn scaled(x: f32) -> f32 {
            x * GAIN
        }
    };
}

// The reader cannot expand this call, so it must not take `quiet` for the only place.
macro_rules! unread {
    ($arrow:tt $($item:tt)*) => { $($item)* };
}

mod quiet {
    const GAIN: f32 = 2.0;
    scaled!();
}

mod loud {
    const GAIN: f32 = 3.0;
    unread!(<- scaled!(););
}

fn main() {
    quiet::scaled(loud::scaled(1.0));
}
