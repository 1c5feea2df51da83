//! Integers of every width. They are exact, and wrap as in a release build.
//!
//! One that depends on data is a single `f64` node wherever that holds it. If it may pass 2⁵³ but
//! hardly ever does, those calls are charged to every bound. Otherwise it goes into `limbs`.

use super::operators::holds;
use super::whole::{EXACT, hull, known_bits};
use crate::eval::value::{Chosen, FALSE, Int, Integer, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use crate::types::{Head, IntType, Ty};
use probfp_core::Doubt;
use probfp_runtime::Op;

impl Int {
    fn of(self, value: Integer) -> Self {
        Self { value, ty: self.ty }
    }

    /// Whether its node may be negative though its type is not.
    pub(super) fn may_be_wrapped(self) -> bool {
        !self.ty.is_signed && matches!(self.value, Integer::Chosen(chosen) if chosen.low < 0)
    }

    /// Whether one `f64` holds it as it is.
    fn is_plain(self) -> bool {
        matches!(self.value, Integer::Chosen(_))
            || self.value.is_small() && (self.ty.is_signed || self.value.range().0 >= 0)
    }
}

impl Machine {
    fn sized(&mut self, ty: IntType) -> Flow<IntType> {
        if ty.bits == 0 && self.pointer_width.is_none() {
            self.pointer_width = self.krate.pointer_width();
        }
        match (ty.bits, self.pointer_width) {
            (0, Some(bits)) => Ok(IntType { bits, ..ty }),
            (0, None) => self.refuse(
                "cannot tell how wide `usize` is on this target",
                "use `u32` or `u64`",
            ),
            _ => Ok(ty),
        }
    }

    pub fn int_type(&mut self, ty: Ty) -> Flow<IntType> {
        match ty.head {
            Head::Int(ty) => self.sized(ty),
            Head::Char => Ok(IntType::U32),
            _ => self.unknown_type(ty),
        }
    }

    /// A known integer, `char` or `bool`.
    pub fn integer(&mut self, value: i128, ty: Ty) -> Flow<Value> {
        if matches!(ty.head, Head::Bool) {
            return Ok(Value::Bool(Truth::Known(value != 0)));
        }
        self.int_type(ty).map(|ty| {
            Value::Int(Int {
                value: Integer::Known(ty.wrap(value)),
                ty,
            })
        })
    }

    pub(in crate::eval) fn usize(&mut self, value: usize) -> Flow<Int> {
        self.sized(IntType::USIZE).map(|ty| Int {
            value: Integer::Known(value as i128),
            ty,
        })
    }

    pub(in crate::eval) fn int(&mut self, value: &Value) -> Flow<Int> {
        match self.deref(value.clone())? {
            Value::Int(int) => Ok(int),
            other => self.mismatch(&other, "an integer"),
        }
    }

    /// An integer or a `bool` that depends on no data.
    pub fn known(&mut self, value: &Value) -> Flow<i128> {
        match self.deref(value.clone())? {
            Value::Int(Int {
                value: Integer::Known(value),
                ..
            }) => Ok(value),
            Value::Bool(Truth::Known(holds)) => Ok(holds.into()),
            Value::Int(_) | Value::Bool(_) => self.refuse(
                "this integer depends on data, but must be known at build time",
                "loop over every value that it can take, and test each",
            ),
            other => self.mismatch(&other, "an integer"),
        }
    }

    /// A known `usize`.
    pub(in crate::eval) fn size(&mut self, value: &Value) -> Flow<usize> {
        self.known(value)
            .map(|size| usize::try_from(size).unwrap_or(usize::MAX))
    }

    pub(in crate::eval) fn int_op(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Int> {
        if let (Integer::Known(x), Integer::Known(y)) = (a.value, b.value) {
            return known_op(operator, x, y, a.ty).map_or_else(
                || self.panic("this integer division is by zero, or overflows"),
                |value| Ok(a.with(value)),
            );
        }
        // A mask, or any choice between two known numbers, stays one.
        if let (Some((condition, first, second)), Integer::Known(_), false) = (
            self.alternatives(a.value),
            b.value,
            matches!(operator, Operator::Div | Operator::Rem),
        ) {
            let (first, second) = (
                self.int_op(operator, a.with(a.ty.wrap(first.range().0)), b)?,
                self.int_op(operator, a.with(a.ty.wrap(second.range().0)), b)?,
            );
            return self.choose_int(condition, first, second);
        }
        let plain = match operator {
            Operator::Shl | Operator::Shr => return self.shift(operator, a, b),
            _ if !a.is_plain() || !b.is_plain() => None,
            Operator::Add => self.ring_op(Op::Add, a, b)?,
            Operator::Sub => self.ring_op(Op::Sub, a, b)?,
            Operator::Mul => self.ring_op(Op::Mul, a, b)?,
            Operator::Div | Operator::Rem => self.divide(operator, a, b)?,
            _ => self.bitwise(operator, a, b)?,
        };
        plain.map_or_else(|| self.limb_op(operator, a, b), Ok)
    }

    /// The number within `least..2⁵³`, if the calls in which it is not can be given up.
    fn confined(&mut self, whole: Integer, least: i128) -> Flow<Option<Integer>> {
        let Integer::Chosen(chosen) = whole else {
            return Ok(Some(whole).filter(|whole| whole.is_small() && whole.range().0 >= least));
        };
        let (below, above) = (
            self.compare_whole(Operator::Lt, whole, Integer::Known(least))?,
            self.compare_whole(Operator::Ge, whole, Integer::Known(EXACT))?,
        );
        let is_outside = self.or(below, above)?;
        let confined = Chosen {
            low: chosen.low.max(least),
            high: chosen.high.min(EXACT - 1),
            ..chosen
        };
        Ok(
            (is_outside == FALSE || self.rule_out(is_outside, Doubt::LargeInteger)?)
                .then_some(Integer::Chosen(confined)),
        )
    }

    /// The integer as the small number that it stands for.
    pub(super) fn small(&mut self, int: Int) -> Flow<Option<Integer>> {
        self.confined(int.value, if int.ty.is_signed { 1 - EXACT } else { 0 })
    }

    /// A small number, wrapped to a type.
    fn wrapped(&mut self, whole: Integer, ty: IntType) -> Flow<Int> {
        let value = match whole {
            Integer::Known(value) => Integer::Known(ty.wrap(value)),
            _ if ty.bits > 32 => whole,
            _ => self.wrap_whole(whole, ty.min(), ty.bits)?,
        };
        Ok(Int { value, ty })
    }

    fn ring_op(&mut self, op: Op, a: Int, b: Int) -> Flow<Option<Int>> {
        // Two large numbers could cancel, of which one stands for the largest of its type.
        let first = if a.value.is_small() || b.value.is_small() {
            Some(a.value)
        } else {
            self.confined(a.value, 1 - EXACT)?
        };
        let Some(first) = first else { return Ok(None) };
        let result = self.whole_op(op, first, b.value)?;
        self.confined(result, 1 - EXACT)?
            .map(|result| self.wrapped(result, a.ty))
            .transpose()
    }

    fn divide(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Option<Int>> {
        let (Some(dividend), Some(mut divisor)) = (self.small(a)?, self.small(b)?) else {
            return Ok(None);
        };
        // A call that divides by zero panics, and may have any result.
        let is_zero = self.compare_whole(Operator::Eq, divisor, Integer::Known(0))?;
        if is_zero == Truth::Known(true) {
            return self.panic("this integer division is by zero");
        }
        divisor = self.choose_whole(is_zero, Integer::Known(1), divisor)?;
        let ((low, high), (least, most)) = (dividend.range(), divisor.range());
        let largest = most.max(-least) - 1;
        let rest = self.whole_node_op(
            Op::Rem,
            &[dividend, divisor],
            (low.clamp(-largest, 0), high.clamp(0, largest)),
        )?;
        let result = match operator {
            Operator::Rem => rest,
            _ => {
                let divisors = [least, most, 1, -1]
                    .into_iter()
                    .filter(|&divisor| divisor != 0 && least <= divisor && divisor <= most);
                let range = hull(divisors.flat_map(|divisor| [low / divisor, high / divisor]));
                match high.max(-low) <= EXACT / 2 {
                    true => self
                        .whole_node_op(Op::Div, &[dividend, divisor], range)
                        .and_then(|quotient| self.whole_node_op(Op::Trunc, &[quotient], range))?,
                    // The rounded quotient of larger numbers could reach the next whole one.
                    false => self
                        .whole_op(Op::Sub, dividend, rest)
                        .and_then(|multiple| {
                            self.whole_node_op(Op::Div, &[multiple, divisor], range)
                        })?,
                }
            }
        };
        let result = if low < 0 || least < 0 {
            self.without_negative_zero(result)?
        } else {
            result
        };
        self.wrapped(result, a.ty).map(Some)
    }

    fn bitwise(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Option<Int>> {
        let is_natural = |int: Int| int.value.is_small() && int.value.range().0 >= 0;
        // Only as many bits as a mask has matter.
        let mask = [a, b]
            .into_iter()
            .filter(|&side| operator == Operator::BitAnd && is_natural(side))
            .map(|side| 128 - side.value.range().1.leading_zeros() as u8)
            .min();
        let Some(bits) = mask
            .or((is_natural(a) && is_natural(b)).then_some(53))
            .or((a.ty.bits <= 32).then_some(a.ty.bits))
        else {
            return Ok(None);
        };
        let (Some(first), Some(second)) = (
            self.confined(a.value, 1 - EXACT)?,
            self.confined(b.value, 1 - EXACT)?,
        ) else {
            return Ok(None);
        };
        let (first, second) = (
            self.wrap_whole(first, 0, bits)?,
            self.wrap_whole(second, 0, bits)?,
        );
        self.whole_bits(operator, first, second)
            .and_then(|bits| self.wrapped(bits, a.ty))
            .map(Some)
    }

    /// A shift by a random amount is one by each of its bits.
    fn shift(&mut self, operator: Operator, mut value: Int, amount: Int) -> Flow<Int> {
        let amount = self
            .convert_int(amount, IntType::U32)
            .and_then(|amount| self.wrap_whole(amount.value, 0, value.ty.bits.ilog2() as u8))?;
        if let Integer::Known(bits) = amount {
            return self.shift_by(operator, value, bits as u8);
        }
        for bit in 0..128 - amount.range().1.leading_zeros() as u8 {
            let digit = self
                .shift_down(amount, bit)
                .and_then(|rest| self.wrap_whole(rest, 0, 1))?;
            let (is_set, shifted) = (
                self.compare_whole(Operator::Eq, digit, Integer::Known(1))?,
                self.shift_by(operator, value, 1 << bit)?,
            );
            value = self.choose_int(is_set, shifted, value)?;
        }
        Ok(value)
    }

    fn shift_by(&mut self, operator: Operator, value: Int, bits: u8) -> Flow<Int> {
        let ty = value.ty;
        match (operator, value.value) {
            (_, Integer::Known(known)) => {
                Ok(value.with(known_op(operator, known, bits.into(), ty).unwrap_or(0)))
            }
            (Operator::Shl, whole) if ty.bits <= 32 => {
                let kept = self.wrap_whole(whole, ty.min() >> bits, ty.bits - bits)?;
                self.whole_op(Op::Mul, kept, Integer::Known(1 << bits))
                    .map(|shifted| value.of(shifted))
            }
            (Operator::Shl, _) => self.int_op(
                Operator::Mul,
                value,
                value.with(ty.wrap(1_i128.wrapping_shl(bits.into()))),
            ),
            _ => match self.small(value)? {
                Some(whole) => self
                    .shift_down(whole, bits)
                    .map(|shifted| value.of(shifted)),
                None => self.shift_limbs_down(value, bits),
            },
        }
    }

    pub(in crate::eval) fn compare_ints(
        &mut self,
        operator: Operator,
        a: Int,
        b: Int,
    ) -> Flow<Truth> {
        if let (Integer::Known(x), Integer::Known(y)) = (a.value, b.value) {
            self.counts_tested += 1;
            return Ok(Truth::Known(holds(
                operator,
                if a.ty.is_signed {
                    x.cmp(&y)
                } else {
                    (x as u128).cmp(&(y as u128))
                },
            )));
        }
        let both_small = a.value.is_small() && b.value.is_small();
        if !a.is_plain()
            || !b.is_plain()
            || (a.may_be_wrapped() || b.may_be_wrapped()) && !both_small
        {
            return self.compare_limbs(operator, a, b);
        }
        let direct = self.compare_whole(operator, a.value, b.value)?;
        if a.ty.is_signed || matches!(operator, Operator::Eq | Operator::Ne) {
            return Ok(direct);
        }
        // A wrapped number is above any that is not.
        let [first, second] = [
            self.compare_whole(Operator::Lt, a.value, Integer::Known(0))?,
            self.compare_whole(Operator::Lt, b.value, Integer::Known(0))?,
        ];
        let if_first = self.choose_truth(
            second,
            direct,
            Truth::Known(holds(operator, std::cmp::Ordering::Greater)),
        )?;
        let otherwise = self.choose_truth(
            second,
            Truth::Known(holds(operator, std::cmp::Ordering::Less)),
            direct,
        )?;
        self.choose_truth(first, if_first, otherwise)
    }

    pub(in crate::eval) fn choose_int(&mut self, condition: Truth, a: Int, b: Int) -> Flow<Int> {
        match a.is_plain() && b.is_plain() {
            true => self
                .choose_whole(condition, a.value, b.value)
                .map(|value| a.of(value)),
            false => self.choose_limbs(condition, a, b),
        }
    }

    /// `min` or `max`.
    pub(in crate::eval) fn extreme(&mut self, op: Op, a: Int, b: Int) -> Flow<Int> {
        let a_is_less = self.compare_ints(Operator::Lt, a, b)?;
        if matches!(a_is_less, Truth::Known(_))
            || [a, b]
                .iter()
                .any(|side| !side.is_plain() || side.may_be_wrapped())
        {
            return if op == Op::Min {
                self.choose_int(a_is_less, a, b)
            } else {
                self.choose_int(a_is_less, b, a)
            };
        }
        let (pick, (first, second)): (fn(i128, i128) -> i128, _) = (
            if op == Op::Min { i128::min } else { i128::max },
            (a.value.range(), b.value.range()),
        );
        self.whole_node_op(
            op,
            &[a.value, b.value],
            (pick(first.0, second.0), pick(first.1, second.1)),
        )
        .map(|value| a.of(value))
    }

    /// An index, as a number that is exact wherever it is less than `len`.
    pub(in crate::eval) fn below(&mut self, index: Int, len: i128) -> Flow<Integer> {
        match index.value {
            Integer::Limbs(_) if len > 0 => {
                self.convert_int(index, IntType::U32).map(|low| low.value)
            }
            whole => Ok(whole),
        }
    }

    /// `as` between integers.
    pub(in crate::eval) fn convert_int(&mut self, int: Int, ty: IntType) -> Flow<Int> {
        let (low, high) = int.value.range();
        match int.value {
            Integer::Known(_) => self.wrapped(int.value, ty),
            Integer::Chosen(_)
                if !int.may_be_wrapped()
                    && ty.holds(low)
                    && ty.holds(high)
                    && (high < EXACT || ty.max() == int.ty.max()) =>
            {
                Ok(Int { ty, ..int })
            }
            Integer::Chosen(_) => match self.confined(
                int.value,
                if int.may_be_wrapped() && ty.bits > int.ty.bits {
                    0
                } else {
                    1 - EXACT
                },
            )? {
                Some(whole) => self.wrapped(whole, ty),
                None => self.convert_limbs(int, ty),
            },
            Integer::Limbs(_) => self.convert_limbs(int, ty),
        }
    }
}

/// `None` where it panics in every build.
fn known_op(operator: Operator, a: i128, b: i128, ty: IntType) -> Option<i128> {
    let shift = || b as u32 % u32::from(ty.bits);
    Some(ty.wrap(match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Sub => a.wrapping_sub(b),
        Operator::Mul => a.wrapping_mul(b),
        Operator::Div | Operator::Rem if ty.is_signed && a == ty.min() && b == -1 => return None,
        Operator::Div if ty.is_signed => a.checked_div(b)?,
        Operator::Rem if ty.is_signed => a.checked_rem(b)?,
        Operator::Div => (a as u128).checked_div(b as u128)? as i128,
        Operator::Rem => (a as u128).checked_rem(b as u128)? as i128,
        Operator::Shl => a << shift(),
        Operator::Shr if ty.is_signed => a >> shift(),
        Operator::Shr => (a as u128 >> shift()) as i128,
        _ => known_bits(operator, a, b),
    }))
}
