//! Functions annotated as users write them. Each contract is true by a closed form, and each
//! generated test holds the compiled function to its graph.

use probfp::prob_range;

mod inputs {
    use super::prob_range;

    pub enum Curve {
        Straight,
        Scaled(f32),
    }

    #[prob_range(curve ~ mixture(0.25 * Curve::Straight, 0.75 * Curve::Scaled(uniform(1, 2))), limit ~ Some(constant(4)), x ~ uniform(1, 5), output = 1.0..=8.0)]
    pub fn variants(curve: Curve, limit: Option<f32>, x: f32) -> f32 {
        let x = x.min(limit.unwrap_or(f32::MAX));
        match curve {
            Curve::Straight => x,
            Curve::Scaled(k) => k * x,
        }
    }

    pub struct Band {
        high: f64,
        low: f64,
        _name: String,
    }

    #[prob_range(band.low ~ uniform(1, 2), band.high ~ band.low + uniform(0, 1), offsets ~ [band.low * uniform(0, 1); 3], output = 0.0..=7.01)]
    pub fn dependent(offsets: &[f64], band: &Band) -> f64 {
        band.high - band.low + offsets.iter().sum::<f64>()
    }

    #[prob_range(n ~ normal(100, 5).truncate(0, 255), wide ~ integers(-1000..1000), output = -1000.0..=1255.0)]
    pub fn integers(n: u8, wide: i64) -> f32 {
        (i64::from(n) + wide) as f32
    }

    #[prob_range(L = Vec<f64>, N = 3, list ~ [uniform(0, 1); 4], output = 0.0..=12.0)]
    pub fn generic<L: AsRef<[f64]>, const N: usize>(list: L) -> f64 {
        list.as_ref().iter().sum::<f64>() * N as f64
    }

    #[prob_range(x ~ mixture(0.5 * constant(f64::NEG_INFINITY), 0.5 * uniform(-1, 0)), output = 0.0..=1.0, max_overflow = 0)]
    pub fn masked(x: f32) -> f32 {
        x.exp().min(1.0)
    }
}

mod results {
    use super::prob_range;

    #[prob_range(x ~ normal(0, 1), output = 0.0..=3.0, max_nan = 0)]
    pub fn root(x: f32) -> Result<f32, String> {
        if x < 0.0 {
            Err(format!("{x} is negative"))
        } else {
            Ok(x.sqrt())
        }
    }

    #[prob_range(xs ~ uniform(-1, 1), output = 0.0..=1.0)]
    pub fn positives(xs: [f32; 4]) -> Vec<f32> {
        xs.into_iter().filter(|x| *x > 0.0).collect()
    }

    #[prob_range(xs ~ [uniform(-1, 1); 4], output = 0.0..=1.0)]
    pub fn squares(xs: &mut [f32], calls: &mut u32) -> bool {
        xs.iter_mut().for_each(|x| *x *= *x);
        *calls = 7;
        true
    }
}

mod methods {
    use super::prob_range;

    #[derive(Clone, Copy)]
    pub struct Gain<T>(T);

    #[prob_range]
    impl<T: num_traits::Float> std::ops::Mul<T> for Gain<T> {
        type Output = T;

        #[prob_range(self ~ uniform(1, 4), x ~ uniform(-1, 1), precision = f16, output = -4.0..=4.0)]
        fn mul(self, x: T) -> T {
            self.0 * x
        }
    }

    #[prob_range]
    impl Gain<f64> {
        fn squared(root: f64) -> Self {
            Self(root * root)
        }

        #[prob_range(self ~ Self::squared(uniform(1, 2)), output = 0.5..=2.0)]
        pub fn halve(&mut self) {
            self.0 /= 2.0
        }
    }
}

macro_rules! kernel {
    ($gain:literal) => {
        const GAIN: f32 = $gain;

        #[$crate::prob_range(x ~ uniform(0, 1), output = 0.0..=GAIN)]
        pub fn amplified(x: f32) -> f32 {
            x * GAIN
        }
    };
}

mod quiet {
    kernel!(2.0);
}
mod loud {
    kernel!(1000.0);
}

paste::paste! {
    const [<HALF_ WIDTH>]: f32 = 0.5;

    #[prob_range(x ~ uniform(0, 1), output = 0.0..=0.5)]
    fn [<scaled_ f32>](x: f32) -> f32 { x * HALF_WIDTH }
}

mod other_crates {
    use super::prob_range;
    use glam::{Mat3A, Mat4, Quat, Vec3, Vec3A, Vec4};
    use num_complex::Complex;

    #[prob_range(q ~ Quat::from_rotation_z(uniform(0, 6)), v ~ uniform(-1, 1), output = -1.8..=1.8)]
    pub fn turned(q: Quat, v: Vec3) -> Vec3 {
        q * v
    }

    #[prob_range(a ~ uniform(1, 2), b ~ uniform(-1, 1), output = -4.0..=4.0)]
    pub fn lanes(a: Vec3A, b: Vec3A) -> Vec3A {
        a.normalize()
            .cross(b)
            .abs()
            .max(b.floor())
            .clamp_length_max(3.0)
    }

    #[prob_range(v ~ uniform(-1, 1), angle ~ uniform(0, 3), output = -12.0..=12.0)]
    pub fn matrices(v: Vec4, angle: f32) -> (Vec4, f32) {
        let m = Mat4::from_rotation_x(angle) * Mat4::from_scale(Vec3::splat(2.0));
        (
            Vec4::select(v.cmpgt(Vec4::ZERO), m.transpose() * v, -v.signum()),
            Mat3A::from_rotation_y(angle).determinant(),
        )
    }

    #[prob_range(z ~ uniform(1, 2), output = -9.0..=9.0)]
    pub fn complex(z: Complex<f32>) -> Complex<f32> {
        z * z.conj() + z.inv()
    }
}

#[prob_range(x ~ uniform(1, 2), analysis = false, output = 1.0..=2.001, confidence = 0.99)]
fn tested_only(x: f32) -> f32 {
    std::cell::Cell::new(x).get().next_up()
}

#[prob_range(source ~ [uniform(0, 1); 4], output = 0.0..=4.0)]
fn bytes_and_bits(source: &[f32]) -> f32 {
    source
        .iter()
        .map(|x| f32::from_bits(x.to_bits() & 0xffff_0000))
        .sum()
}
