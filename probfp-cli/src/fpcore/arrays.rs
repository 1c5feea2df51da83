//! Arrays of a fixed shape: `array`, `ref`, `dim` and `size`.

use super::Fault;
use super::evaluate::{Array, Evaluator, Value};
use super::sexpr::{Sexpr, Span};
use probfp_runtime::Format;

impl<'a> Evaluator<'a> {
    pub fn array(&mut self, elements: &'a [Sexpr], span: Span) -> Result<Value, Fault> {
        let parts = elements
            .iter()
            .map(|element| Ok((self.numbers(element)?, element.span)));
        let parts = parts.collect::<Result<_, Fault>>()?;
        self.stack(parts, &[elements.len()], span)
    }

    /// Elements in row-major order, under these outer dimensions.
    pub fn stack(
        &mut self,
        elements: Vec<(Array, Span)>,
        outer: &[usize],
        span: Span,
    ) -> Result<Value, Fault> {
        let (mut inner, mut nodes) = (None, Vec::new());
        for (Array { shape, nodes: part }, at) in elements {
            self.spend(shape.len() + part.len(), span)?;
            if *inner.get_or_insert_with(|| shape.clone()) != shape {
                return Err(Fault::new(
                    at,
                    "the elements of an array must have one shape",
                ));
            }
            nodes.extend_from_slice(&part);
        }
        let inner = inner.ok_or_else(|| Fault::new(span, "an array needs an element"))?;
        Ok(Value::Numbers(Array {
            shape: [outer, &*inner].concat().into(),
            nodes: nodes.into(),
        }))
    }

    pub fn element(&mut self, array: &'a Sexpr, indices: &'a [Sexpr]) -> Result<Value, Fault> {
        let Array { shape, nodes } = self.numbers(array)?;
        let mut part = &*nodes;
        for (axis, form) in indices.iter().enumerate() {
            let length = shape.get(axis).copied().unwrap_or(0);
            let index = self.index(form, length, "index")?;
            let stride = part.len() / length;
            part = &part[index * stride..][..stride];
        }
        self.spend(shape.len() + part.len(), array.span)?;
        Ok(Value::Numbers(Array {
            shape: shape[indices.len()..].into(),
            nodes: part.into(),
        }))
    }

    pub fn measure(
        &mut self,
        head: &str,
        operands: &'a [Sexpr],
        span: Span,
    ) -> Result<Value, Fault> {
        let count = match (head, operands) {
            ("dim", [array]) => self.numbers(array)?.shape.len(),
            ("size", [array, axis]) => {
                let shape = self.numbers(array)?.shape;
                shape[self.index(axis, shape.len(), "index")?]
            }
            _ => {
                return Err(Fault::new(
                    span,
                    "expected `(dim array)` or `(size array axis)`",
                ));
            }
        };
        self.literal((count as f64).into(), self.format, span)
            .map(Value::number)
    }

    /// An index or a count is exact: a narrow what-if format must not move it.
    pub fn index(&mut self, form: &'a Sexpr, length: usize, noun: &str) -> Result<usize, Fault> {
        let outer = std::mem::replace(&mut self.format, Format::F64);
        let node = self.number(form)?;
        self.format = outer;
        let index = self
            .builder
            .certain(node)
            .filter(|index| index.fract() == 0.0 && (0.0..length as f64).contains(index));
        let message = || format!("expected a constant {noun} below {length}");
        index
            .map(|index| index as usize)
            .ok_or_else(|| Fault::new(form.span, message()))
    }
}
