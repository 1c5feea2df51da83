use probfp::prob_range;

#[prob_range(x ~ uniform(1, 100))]
pub fn kernel(mut x: f32) -> f32 {
    while x > 1.0 {
        x = x.next_down() - x.midpoint(1.0);
    }
    x
}

fn main() {}
