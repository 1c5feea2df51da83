//! A batch against the hardware, where rounding twice would show.

use super::{Batch, Declared, Watch};
use crate::arithmetic::model::Model;
use crate::{Builder, Input, Output, Site};
use probfp_runtime::{Distribution, Format, Op};
use std::sync::Arc;

#[test]
fn a_fused_multiply_add_rounds_once() {
    // The square is a tie in f32, and the addend is too small for f64 to keep.
    let factor = 1.0 + 2f32.powi(-12);
    for addend in [2f32.powi(-60), 0.0, -2f32.powi(-60), 0.3] {
        let mut builder = Builder::default();
        let operands = [factor, factor, addend].map(|value| {
            let law = Arc::new(Distribution::named("constant", &[value.into()]).unwrap());
            builder
                .input(
                    Input {
                        name: "x".into(),
                        law,
                        is_bool: false,
                        row: None,
                    },
                    Format::F32,
                    Site::default(),
                )
                .unwrap()
        });
        let node = builder
            .apply(Op::MulAdd, &operands, Format::F32, Site::default())
            .unwrap();
        let program = builder.finish(
            "fused",
            vec![Output {
                guard: None,
                path: String::new(),
                node,
            }],
        );
        let model = Model::new(&program, false);
        let source = Declared(&model);
        let mut batch = Batch::new(&model, &source, Watch::default());
        batch.run(0, &mut |_, _| ());
        assert_eq!(
            batch.value(node.index(), 17),
            f64::from(factor.mul_add(factor, addend))
        );
    }
}
