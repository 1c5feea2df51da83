//! Sorting, by insertion, as std does it for short lists.

use crate::eval::list::List;
use crate::eval::value::{FALSE, TRUE, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::Operator;
use probfp_core::Doubt;

/// The longest list that is sorted.
const SORTED: usize = 64;

/// The longest that std sorts by insertion. Beyond it only the result is known, and only for an order that is one.
const BY_INSERTION: usize = 20;

impl Machine {
    pub(super) fn sorted(
        &mut self,
        list: &List,
        mut is_less: Value,
        is_stable: bool,
    ) -> Flow<List> {
        if list.len() > SORTED {
            return self.refuse(
                format!("at most {SORTED} elements can be sorted"),
                "annotate the code that follows the sort",
            );
        }
        let (mut items, memory, function): (Vec<Value>, _, _) = (
            list.iter().cloned().collect(),
            self.memory.clone(),
            is_less.clone(),
        );
        for end in 1..items.len() {
            let (item, mut moves) = (items[end].clone(), TRUE);
            for index in (1..=end).rev() {
                let before = items[index - 1].clone();
                moves = self.precedes_where(moves, &mut is_less, &item, &before)?;
                (items[index - 1], items[index]) = (
                    self.choose(moves, &items[index].clone(), &before)?,
                    self.choose(moves, &before, &items[index].clone())?,
                );
            }
        }
        let has_effect = !is_less.is_same(&function) || self.has_changed_since(&memory);
        if items.len() > BY_INSERTION
            && (has_effect || !self.is_the_only_order(&items, &mut is_less, is_stable)?)
        {
            return self.refuse(
                format!("how std sorts more than {BY_INSERTION} elements is not specified for this comparison"),
                "use `sort_by` with a total order, such as `total_cmp`, that changes nothing",
            );
        }
        Ok(items.into_iter().collect())
    }

    fn precedes_where(
        &mut self,
        condition: Truth,
        is_less: &mut Value,
        a: &Value,
        b: &Value,
    ) -> Flow<Truth> {
        self.call_where(
            condition,
            is_less,
            vec![a.clone(), b.clone()],
            Value::Bool(FALSE),
        )
        .and_then(|answer| self.truth(&answer))
    }

    /// Whether hardly any call has a comparison that is no order of the sorted items, or in an unstable
    /// sort neighbours that are tied though they differ. Those calls are given up.
    fn is_the_only_order(
        &mut self,
        items: &[Value],
        is_less: &mut Value,
        is_stable: bool,
    ) -> Flow<bool> {
        // For each earlier item, whether some step since has been a strict one.
        let (mut is_doubtful, mut has_risen) = (FALSE, Vec::new());
        for (index, item) in items.iter().enumerate().skip(1) {
            let rises = self.precedes_where(TRUE, is_less, &items[index - 1], item)?;
            has_risen.push(FALSE);
            for (earlier, has_risen) in items.iter().zip(&mut has_risen) {
                *has_risen = self.or(*has_risen, rises)?;
                let (precedes, is_inverted) = (
                    self.precedes_where(TRUE, is_less, earlier, item)?,
                    self.precedes_where(TRUE, is_less, item, earlier)?,
                );
                let is_odd = self
                    .not(precedes)
                    .and_then(|is_tie| self.choose_truth(*has_risen, is_tie, precedes))?;
                is_doubtful = self
                    .or(is_odd, is_inverted)
                    .and_then(|is_wrong| self.or(is_doubtful, is_wrong))?;
            }
            if !is_stable {
                let differs = match item {
                    Value::Int(_) => {
                        self.compare(Operator::Ne, item.clone(), items[index - 1].clone())?
                    }
                    Value::Float(_) => self.differ_in_bits(item, &items[index - 1])?,
                    _ => TRUE,
                };
                let is_tie = self.not(rises)?;
                is_doubtful = self
                    .and(is_tie, differs)
                    .and_then(|matters| self.or(is_doubtful, matters))?;
            }
        }
        self.rule_out(is_doubtful, Doubt::Unread)
    }

    /// The two zeros are equal, and yet differ.
    fn differ_in_bits(&mut self, a: &Value, b: &Value) -> Flow<Truth> {
        let (a, b) = (self.float(a)?, self.float(b)?);
        let (is_less, is_greater) = (self.precedes(a, b)?, self.precedes(b, a)?);
        self.or(is_less, is_greater)
    }
}
