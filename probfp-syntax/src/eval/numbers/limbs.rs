//! Integers that an `f64` cannot hold, as the digits of their bits in base 2¹⁶.

use super::operators::holds;
use super::whole::EXACT;
use crate::eval::value::{Int, Integer, Truth};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use crate::text::keep_all;
use crate::types::IntType;
use probfp_core::NodeId;
use probfp_runtime::{Format, Op};

const BITS: u8 = 16;
const BASE: i128 = 1 << BITS;
const ZERO: Integer = Integer::Known(0);

impl Machine {
    /// The lowest first.
    fn limbs(&mut self, int: Int) -> Flow<Vec<Integer>> {
        if let Integer::Limbs(limbs) = int.value {
            return Ok(limbs.to_vec());
        }
        // `as` gives the largest value of a wide type as the power of two above it.
        let is_largest = match int.value {
            Integer::Chosen(chosen) if chosen.high >= EXACT && chosen.high == int.ty.max() => self
                .whole_node(Integer::Known(chosen.high))
                .and_then(|top| self.compare_nodes(Operator::Ge, chosen.node, top))?,
            _ => Truth::Known(false),
        };
        let limb = |machine: &mut Self, whole, index| {
            machine
                .shift_down(whole, index * BITS)
                .and_then(|rest| machine.wrap_whole(rest, 0, BITS))
        };
        (0..int.ty.bits.div_ceil(BITS))
            .map(|index| {
                let (of_largest, own) = (
                    limb(self, Integer::Known(int.ty.max()), index)?,
                    limb(self, int.value, index)?,
                );
                self.choose_whole(is_largest, of_largest, own)
            })
            .collect()
    }

    /// The number that up to three limbs make.
    fn joined(&mut self, limbs: &[Integer]) -> Flow<Integer> {
        limbs.iter().rev().try_fold(ZERO, |high, &limb| {
            self.whole_op(Op::Mul, high, Integer::Known(BASE))
                .and_then(|shifted| self.whole_op(Op::Add, shifted, limb))
        })
    }

    fn of_limbs(&mut self, limbs: Vec<Integer>, ty: IntType) -> Flow<Int> {
        self.spend(limbs.len())?;
        let value = match limbs.iter().rev().try_fold(0_i128, |high, limb| {
            if let Integer::Known(limb) = limb {
                Some(high << BITS | limb)
            } else {
                None
            }
        }) {
            Some(known) => Integer::Known(ty.wrap(known)),
            None if ty.bits <= 32 => self
                .joined(&limbs)
                .and_then(|bits| self.wrap_whole(bits, ty.min(), ty.bits))?,
            None if limbs[4..].iter().all(|&limb| limb == ZERO)
                && limbs[3].range().1 < EXACT >> 48 =>
            {
                self.joined(&limbs[..4])?
            }
            None => Integer::Limbs(keep_all(limbs)),
        };
        Ok(Int { value, ty })
    }

    /// The `u64` with these halves.
    pub(super) fn limbs_of_words(&mut self, low: Integer, high: Integer) -> Flow<Int> {
        let halves = [
            self.limbs(Int {
                value: low,
                ty: IntType::U32,
            })?,
            self.limbs(Int {
                value: high,
                ty: IntType::U32,
            })?,
        ];
        self.of_limbs(halves.concat(), IntType::unsigned(64))
    }

    /// Limbs from sums of any sign, each of which passes on what it cannot hold.
    fn carried(&mut self, columns: Vec<Integer>) -> Flow<Vec<Integer>> {
        let mut carry = ZERO;
        columns
            .into_iter()
            .map(|column| {
                let sum = self.whole_op(Op::Add, column, carry)?;
                carry = self.shift_down(sum, BITS)?;
                self.wrap_whole(sum, 0, BITS)
            })
            .collect()
    }

    fn is_negative_in_limbs(&mut self, limbs: &[Integer], ty: IntType) -> Flow<Truth> {
        if ty.is_signed {
            self.compare_whole(
                Operator::Ge,
                limbs[limbs.len() - 1],
                Integer::Known(BASE / 2),
            )
        } else {
            Ok(Truth::Known(false))
        }
    }

    /// The limbs, and after them those of the sign, up to `count`.
    fn extended(&mut self, int: Int, count: usize) -> Flow<Vec<Integer>> {
        let mut limbs = self.limbs(int)?;
        let sign = self
            .is_negative_in_limbs(&limbs, int.ty)
            .and_then(|is_negative| {
                self.choose_whole(is_negative, Integer::Known(BASE - 1), ZERO)
            })?;
        limbs.resize(count, sign);
        Ok(limbs)
    }

    pub(super) fn convert_limbs(&mut self, int: Int, ty: IntType) -> Flow<Int> {
        self.extended(int, ty.bits.div_ceil(BITS).into())
            .and_then(|limbs| self.of_limbs(limbs, ty))
    }

    pub(super) fn limb_op(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Int> {
        if matches!(operator, Operator::Div | Operator::Rem) {
            return self.divide_limbs(operator, a, b);
        }
        let (first, second, mut columns) = (self.limbs(a)?, self.limbs(b)?, Vec::new());
        for index in 0..first.len() {
            columns.push(match operator {
                Operator::Add => self.whole_op(Op::Add, first[index], second[index])?,
                Operator::Sub => self.whole_op(Op::Sub, first[index], second[index])?,
                Operator::Mul => (0..=index).try_fold(ZERO, |sum, part| {
                    self.whole_op(Op::Mul, first[part], second[index - part])
                        .and_then(|term| self.whole_op(Op::Add, sum, term))
                })?,
                _ => self.whole_bits(operator, first[index], second[index])?,
            });
        }
        self.carried(columns)
            .and_then(|limbs| self.of_limbs(limbs, a.ty))
    }

    pub(super) fn shift_limbs_down(&mut self, int: Int, bits: u8) -> Flow<Int> {
        let (count, skipped, rest) = (
            usize::from(int.ty.bits / BITS),
            usize::from(bits / BITS),
            bits % BITS,
        );
        let limbs = self.extended(int, count + skipped + 1)?;
        let shifted = limbs[skipped..].windows(2).map(|pair| {
            self.joined(pair)
                .and_then(|both| self.shift_down(both, rest))
                .and_then(|moved| self.wrap_whole(moved, 0, BITS))
        });
        shifted
            .collect::<Flow<_>>()
            .and_then(|limbs| self.of_limbs(limbs, int.ty))
    }

    pub(super) fn compare_limbs(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Truth> {
        let (first, second, mut result) = (
            self.limbs(a)?,
            self.limbs(b)?,
            Truth::Known(holds(operator, std::cmp::Ordering::Equal)),
        );
        for (index, (&x, &y)) in first.iter().zip(&second).enumerate() {
            let least = if a.ty.is_signed && index + 1 == first.len() {
                -BASE / 2
            } else {
                0
            };
            let (x, y) = (
                self.wrap_whole(x, least, BITS)?,
                self.wrap_whole(y, least, BITS)?,
            );
            let (is_tie, decision) = (
                self.compare_whole(Operator::Eq, x, y)?,
                self.compare_whole(operator, x, y)?,
            );
            result = self.choose_truth(is_tie, result, decision)?;
        }
        Ok(result)
    }

    pub(super) fn choose_limbs(&mut self, condition: Truth, a: Int, b: Int) -> Flow<Int> {
        let (first, second) = (self.limbs(a)?, self.limbs(b)?);
        first
            .into_iter()
            .zip(second)
            .map(|(x, y)| self.choose_whole(condition, x, y))
            .collect::<Flow<_>>()
            .and_then(|limbs| self.of_limbs(limbs, a.ty))
    }

    /// `-int` where the condition holds, as an unsigned number.
    fn negated_where(&mut self, condition: Truth, int: Int) -> Flow<Int> {
        let int = self.convert_limbs(int, IntType::unsigned(int.ty.bits))?;
        if condition == Truth::Known(false) {
            Ok(int)
        } else {
            self.limb_op(Operator::Sub, int.with(0), int)
                .and_then(|opposite| self.choose_limbs(condition, opposite, int))
        }
    }

    /// Where it is negative, and its size.
    fn magnitude(&mut self, int: Int) -> Flow<(Truth, Int)> {
        let is_negative = self
            .limbs(int)
            .and_then(|limbs| self.is_negative_in_limbs(&limbs, int.ty))?;
        Ok((is_negative, self.negated_where(is_negative, int)?))
    }

    fn divide_limbs(&mut self, operator: Operator, a: Int, b: Int) -> Flow<Int> {
        let ((a_is_negative, dividend), (b_is_negative, divisor)) =
            (self.magnitude(a)?, self.magnitude(b)?);
        let (quotient, rest) = match divisor.value.range() {
            (0.., ..0x1_0000_0000) => self.short_division(dividend, divisor)?,
            _ => self.long_division(dividend, divisor)?,
        };
        let opposite = self.not(b_is_negative)?;
        let result = match operator {
            Operator::Div => self
                .choose_truth(a_is_negative, opposite, b_is_negative)
                .and_then(|is_negative| self.negated_where(is_negative, quotient))?,
            _ => self.negated_where(a_is_negative, rest)?,
        };
        self.convert_limbs(result, a.ty)
    }

    /// A limb at a time, for a divisor of up to 32 bits.
    fn short_division(&mut self, dividend: Int, divisor: Int) -> Flow<(Int, Int)> {
        let (mut limbs, mut rest) = (self.limbs(dividend)?, divisor.with(0));
        for limb in limbs.iter_mut().rev() {
            let part = Int {
                value: self.joined(&[*limb, rest.value])?,
                ty: divisor.ty,
            };
            *limb = self
                .int_op(Operator::Div, part, divisor)
                .and_then(|digit| self.wrap_whole(digit.value, 0, BITS))?;
            rest = self.int_op(Operator::Rem, part, divisor)?;
        }
        Ok((self.of_limbs(limbs, dividend.ty)?, rest))
    }

    /// A bit at a time.
    fn long_division(&mut self, dividend: Int, divisor: Int) -> Flow<(Int, Int)> {
        let (mut quotient, mut rest) = (dividend.with(0), dividend);
        for bit in (0..dividend.ty.bits).rev() {
            // rest ≥ divisor · 2^bit, without a product that could wrap.
            let (head, power) = (
                self.shift_limbs_down(rest, bit)?,
                dividend.with(dividend.ty.wrap(1_i128.wrapping_shl(bit.into()))),
            );
            let fits = self.compare_limbs(Operator::Ge, head, divisor)?;
            let less = self
                .limb_op(Operator::Mul, divisor, power)
                .and_then(|multiple| self.limb_op(Operator::Sub, rest, multiple))?;
            let digit = self.choose_limbs(fits, power, power.with(0))?;
            (quotient, rest) = (
                self.limb_op(Operator::BitOr, quotient, digit)?,
                self.choose_limbs(fits, less, rest)?,
            );
        }
        Ok((quotient, rest))
    }

    /// An `f64` node that rounds to `format` as the integer does.
    pub(super) fn limbs_to_float(&mut self, int: Int, format: Format) -> Flow<NodeId> {
        let (is_negative, size) = self.magnitude(int)?;
        let limbs = self.limbs(size)?;
        if limbs.iter().skip(4).any(|&limb| limb != ZERO)
            || (41..52).contains(&format.mantissa_bits())
        {
            return self.refuse(
                "an integer of more than 64 bits that depends on data cannot become a float here",
                "cast it to `u64` or `i64` first",
            );
        }
        let (mut low, high) = (self.joined(&limbs[..2])?, self.joined(&limbs[2..4])?);
        // Rounding twice does no harm if the first only notes whether the dropped bits are zero.
        if format.mantissa_bits() < 52 {
            let (is_large, dropped) = (
                self.compare_whole(Operator::Ge, high, Integer::Known(EXACT >> 32))?,
                self.wrap_whole(low, 0, 12)?,
            );
            let sticky = self
                .compare_whole(Operator::Eq, dropped, ZERO)
                .and_then(|is_exact| self.choose_whole(is_exact, ZERO, Integer::Known(1 << 11)))?;
            let noted = self
                .whole_op(Op::Sub, low, dropped)
                .and_then(|kept| self.whole_op(Op::Add, kept, sticky))?;
            low = self.choose_whole(is_large, noted, low)?;
        }
        let size = self
            .whole_op(Op::Mul, high, Integer::Known(1 << 32))
            .and_then(|high| self.whole_op(Op::Add, high, low))?;
        let opposite = if is_negative == Truth::Known(false) {
            size
        } else {
            self.whole_op(Op::Sub, ZERO, size)?
        };
        self.choose_whole(is_negative, opposite, size)
            .and_then(|signed| self.whole_node(signed))
    }
}
