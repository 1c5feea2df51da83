#! /* no shebang */ [allow(dead_code)] pub const GAIN: f32 = 2.0;
