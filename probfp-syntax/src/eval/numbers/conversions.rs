//! `as`, the conversions of the float types, and their bits.

use super::whole::EXACT;
use crate::eval::value::{Chosen, Float, Int, Integer, Truth, Value};
use crate::eval::{Flow, Machine, types};
use crate::syntax::{ItemKind, Operator};
use crate::types::{Family, FloatType, Head, IntType, Site, Ty};
use probfp_core::NodeId;
use probfp_runtime::{Format, Op, Wide};

/// How a conversion to one of `half`'s types rounds. To any other type it rounds once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    ThroughF32,
    /// The low 32 bits of an `f64` are dropped first.
    HighWord,
    Direct,
}

impl Machine {
    pub fn cast(&mut self, value: Value, from: Ty, to: Ty) -> Flow<Value> {
        match (from.head, to.head) {
            (Head::Reference(_), Head::Pointer(_)) => self.pointer_from(value, from),
            // A pointer to a slice ends where its array does.
            (Head::Pointer(_), Head::Pointer(_))
                if from.arguments[0].head == Head::Array && to.arguments[0].head == Head::Slice =>
            {
                self.pointer_to_found(
                    |machine| machine.pointee(&value, from.arguments[0]),
                    from.arguments[0],
                )
            }
            (Head::Pointer(_), Head::Pointer(_)) | (_, Head::Reference(_)) => Ok(value),
            _ if to.is_std("Box") => Ok(value),
            (Head::Pointer(_), _) | (_, Head::Pointer(_)) => {
                self.refuse("an address cannot be analysed", "work with indices")
            }
            (Head::Data(item), _) if item.kind == ItemKind::Enum => self
                .discriminant(&value, from)
                .and_then(|int| self.convert(&Value::Int(int), to, Route::ThroughF32)),
            _ => self.convert(&value, to, Route::ThroughF32),
        }
    }

    /// A number or a `bool` as a number of some type.
    pub(in crate::eval) fn convert(&mut self, value: &Value, to: Ty, route: Route) -> Flow<Value> {
        if let Some(ty) = to.float_type() {
            return self.float_from(value, ty, route).map(Value::Float);
        }
        let ty = self.int_type(to)?;
        Ok(Value::Int(match value {
            Value::Int(int) => self.convert_int(*int, ty)?,
            Value::Bool(truth) => Int {
                value: self.choose_whole(*truth, Integer::Known(1), Integer::Known(0))?,
                ty,
            },
            other => self
                .float(other)
                .and_then(|float| self.saturate(float.node, ty))?,
        }))
    }

    pub(in crate::eval) fn float_from(
        &mut self,
        value: &Value,
        written: FloatType,
        route: Route,
    ) -> Flow<Float> {
        let ty = self.precision.apply(written);
        let route = if matches!(ty.family, Family::Half(_)) {
            route
        } else {
            Route::Direct
        };
        let first = if route == Route::ThroughF32 {
            Format::F32
        } else {
            ty.format
        };
        let mut node = match value {
            Value::Bool(truth) => {
                let sides = [self.literal(1.0, ty.format)?, self.literal(0.0, ty.format)?]
                    .map(|node| Value::Float(Float { node, ty: written }));
                return self
                    .choose(*truth, &sides[0], &sides[1])
                    .and_then(|chosen| self.float(&chosen));
            }
            Value::Int(int) => self.int_node(*int, first)?,
            other => self.float(other)?.node,
        };
        let source = self.graph.format(node);
        if route == Route::HighWord && source.mantissa_bits() > 20 {
            node = self
                .apply(Op::Cast, &[node], Format::F64)
                .and_then(|wide| self.apply(Op::HighWord, &[wide], Format::F64))?;
        } else if route == Route::ThroughF32 && !Format::F32.contains(source) {
            node = self.apply(Op::Cast, &[node], Format::F32)?;
        }
        Ok(Float {
            node: self.apply(Op::Cast, &[node], ty.format)?,
            ty: written,
        })
    }

    /// A node that rounds to `format` as the integer does.
    pub fn int_node(&mut self, int: Int, format: Format) -> Flow<NodeId> {
        match int.value {
            Integer::Known(whole) if whole >= 0 || int.ty.is_signed => {
                self.literal(Wide::whole(whole), format)
            }
            Integer::Known(bits) => self.literal(
                Wide::whole((bits as u128 >> 1) as i128 | bits & 1) * Wide::from(2.0),
                format,
            ),
            Integer::Chosen(chosen) if !int.may_be_wrapped() => Ok(chosen.node),
            // Near the top of the type, only an `f64` could tell a second rounding from one.
            Integer::Chosen(chosen) if chosen.low > -(1 << 39) || format == Format::F64 => {
                let (is_wrapped, modulus) = (
                    self.compare_whole(Operator::Lt, int.value, Integer::Known(0))?,
                    self.literal(2_f64.powi(int.ty.bits.into()), Format::F64)?,
                );
                let above = Integer::Chosen(Chosen {
                    node: self.apply(Op::Add, &[chosen.node, modulus], Format::F64)?,
                    ..chosen
                });
                self.choose_whole(is_wrapped, above, int.value)
                    .and_then(|whole| self.whole_node(whole))
            }
            _ => match self.small(int)? {
                Some(whole) => self.whole_node(whole),
                None => self.limbs_to_float(int, format),
            },
        }
    }

    /// `as` from a float: towards zero, then to the nearest end of the type, and NaN to 0.
    fn saturate(&mut self, node: NodeId, ty: IntType) -> Flow<Int> {
        let wide = self.apply(Op::Cast, &[node], Format::F64)?;
        let whole = self.apply(Op::Trunc, &[wide], Format::F64)?;
        if ty == IntType::unsigned(128) && self.graph.builder.bounds(whole).1 >= 2_f64.powi(127) {
            return self.refuse(
                "a float that may pass 2¹²⁷ cannot become a `u128` here",
                "cast it to `u64` or `i128`",
            );
        }
        let clamp = |value: f64| (value as i128).clamp(ty.min(), ty.max());
        if let Some(whole) = self.graph.certain(whole) {
            return Ok(Int {
                value: Integer::Known(clamp(whole)),
                ty,
            });
        }
        let [least, most, zero] = [
            self.literal(ty.min() as f64, Format::F64)?,
            self.literal(ty.max() as f64, Format::F64)?,
            self.literal(0.0, Format::F64)?,
        ];
        let clamped = self.apply(Op::Clamp, &[whole, least, most], Format::F64)?;
        // Adding zero turns −0 into the integers' only zero.
        let unsigned = self.apply(Op::Add, &[clamped, zero], Format::F64)?;
        let is_nan = self.apply(Op::IsNan, &[wide], Format::F64)?;
        let node = self.apply(Op::Select, &[is_nan, zero, unsigned], Format::F64)?;
        let (low, high) = self.graph.builder.bounds(whole);
        Ok(Int {
            value: Integer::Chosen(Chosen {
                node,
                low: clamp(low).min(0),
                high: clamp(high).max(0),
            }),
            ty,
        })
    }

    /// The draw of an integer, rounded to nearest. Its law lies in the range, all but a negligible part.
    pub fn drawn_int(
        &mut self,
        draw: NodeId,
        (low, high): (i128, i128),
        is_whole: bool,
        ty: IntType,
    ) -> Flow<Int> {
        let mut value = Integer::Chosen(Chosen {
            node: draw,
            low,
            high,
        });
        if !is_whole {
            let within = self.whole_node_op(
                Op::Clamp,
                &[value, Integer::Known(low), Integer::Known(high)],
                (low, high),
            )?;
            value = self
                .whole_node_op(Op::RoundTiesEven, &[within], (low, high))
                .and_then(|rounded| self.without_negative_zero(rounded))?;
        }
        Ok(Int { value, ty })
    }

    /// `Some` of the number in another type, if that holds it but for a fraction.
    pub(in crate::eval) fn checked_cast(&mut self, value: &Value, to: Ty) -> Flow<Value> {
        let converted = self.convert(value, to, Route::ThroughF32)?;
        let fits = match (value, &converted) {
            (&Value::Int(int), &Value::Int(Int { ty, .. })) => {
                let above =
                    self.compare_ints(Operator::Ge, int, int.with(ty.min().max(int.ty.min())))?;
                let below = self.compare_ints(
                    Operator::Le,
                    int,
                    int.with(
                        if ty.bits >= int.ty.bits
                            && ty.max() == i128::MAX
                            && !ty.is_signed
                            && !int.ty.is_signed
                        {
                            int.ty.wrap(-1)
                        } else {
                            ty.max().min(int.ty.max())
                        },
                    ),
                )?;
                self.and(above, below)?
            }
            (_, &Value::Int(Int { ty, .. })) => {
                let whole = self
                    .float(value)
                    .and_then(|float| self.apply(Op::Cast, &[float.node], Format::F64))
                    .and_then(|wide| self.apply(Op::Trunc, &[wide], Format::F64))?;
                let [least, past] = [
                    self.literal(ty.min() as f64, Format::F64)?,
                    self.literal(ty.max() as f64 + 1.0, Format::F64)?,
                ];
                let (above, below) = (
                    self.compare_nodes(Operator::Ge, whole, least)?,
                    self.compare_nodes(Operator::Lt, whole, past)?,
                );
                self.and(above, below)?
            }
            _ => Truth::Known(true),
        };
        self.choose(fits, &converted.some(), &Value::none())
    }

    /// The number that an enum's variant has.
    pub(in crate::eval) fn discriminant(&mut self, value: &Value, ty: Ty) -> Flow<Int> {
        let (Head::Data(item), Value::Variants(_)) = (ty.head, value) else {
            return self.mismatch(value, "an enum");
        };
        let written = item
            .representation()
            .find_map(|hint| IntType::named(hint.text));
        let own = Ty::plain(Head::Int(written.unwrap_or(IntType {
            bits: 0,
            is_signed: true,
        })));
        let (mut result, mut next, ty) = (None, 0, self.int_type(own)?);
        for (index, variant) in item.declaration()?.variants.iter().enumerate() {
            let number = variant
                .discriminant
                .as_ref()
                .map_or(Ok(next), |expr| {
                    (types().oracle.constant)(types(), expr, own, Site::of(item))
                })
                .map_err(|refusal| self.blame(&refusal))?;
            let this = Int {
                value: Integer::Known(number),
                ty,
            };
            if let Some(case) = value.case(index) {
                result = Some(
                    result.map_or(Ok(this), |others| self.choose_int(case.holds, this, others))?,
                );
            }
            next = number.wrapping_add(1);
        }
        result.map_or_else(|| self.mismatch(value, "a variant"), Ok)
    }

    /// The bits of a number, in the layout of its written type.
    pub(in crate::eval) fn bits_of(&mut self, value: &Value) -> Flow<Int> {
        let float = match value {
            Value::Int(int) => return self.convert_int(*int, IntType::unsigned(int.ty.bits)),
            Value::Bits(bits) => return Ok(bits.0),
            other => self.float(other)?,
        };
        let (format, wide) = (
            float.ty.format,
            IntType::unsigned(float.ty.format.bits().next_power_of_two().max(8) as u8),
        );
        if let Some(known) = self.graph.builder.known(float.node).filter(|known| {
            // The bits of a NaN are open, once it has been computed with.
            match known.is_nan() {
                true => matches!(
                    self.graph.builder.node(float.node).kind,
                    probfp_core::Kind::Literal(_)
                ),
                false => {
                    self.graph.certain(float.node).is_some()
                        || format.round_wide(self.graph.real(float.node)) == *known
                }
            }
        }) {
            return Ok(Int {
                value: Integer::Known(format.encode(known.into()).into()),
                ty: wide,
            });
        }
        let layout = self.literal(f64::from(format.code()), Format::F64)?;
        let mut words = Vec::new();
        for word in 0..format.bits().div_ceil(32) {
            let (index, high) = (
                self.literal(f64::from(word), Format::F64)?,
                (1 << (format.bits() - 32 * word).min(32)) - 1,
            );
            words.push(Int {
                value: Integer::Chosen(Chosen {
                    node: self.apply(Op::ToBits, &[float.node, layout, index], Format::F64)?,
                    low: 0,
                    high,
                }),
                ty: wide,
            });
        }
        match words[..] {
            [low, high] => self.limbs_of_words(low.value, high.value),
            _ => Ok(words[0]),
        }
    }

    pub(in crate::eval) fn with_bits(&mut self, bits: Int, ty: FloatType) -> Flow<Float> {
        let format = self.precision.apply(ty).format;
        if let Integer::Known(bits) = bits.value {
            return Ok(Float {
                node: self.literal(ty.format.decode(bits as u64), format)?,
                ty,
            });
        }
        if let Some((condition, first, second)) = self
            .alternatives(bits.value)
            .filter(|_| !bits.may_be_wrapped() && bits.value.range().1 < EXACT)
        {
            let [first, second] = [
                self.with_bits(
                    Int {
                        value: first,
                        ..bits
                    },
                    ty,
                )?,
                self.with_bits(
                    Int {
                        value: second,
                        ..bits
                    },
                    ty,
                )?,
            ]
            .map(Value::Float);
            return self
                .choose(condition, &first, &second)
                .and_then(|chosen| self.float(&chosen));
        }
        let high = if bits.ty.bits > 32 {
            self.int_op(Operator::Shr, bits, bits.with(32))?.value
        } else {
            Integer::Known(0)
        };
        let low = self.convert_int(bits, IntType::U32)?.value;
        let operands = [
            self.whole_node(low)?,
            self.whole_node(high)?,
            self.literal(f64::from(ty.format.code()), Format::F64)?,
        ];
        Ok(Float {
            node: self.apply(Op::FromBits, &operands, format)?,
            ty,
        })
    }
}
