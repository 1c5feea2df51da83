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

    /// Whether hardly any call has neighbours out of order, or in an unstable sort tied though they differ. Those calls are given up.
    fn is_the_only_order(
        &mut self,
        items: &[Value],
        is_less: &mut Value,
        is_stable: bool,
    ) -> Flow<bool> {
        let mut is_doubtful = FALSE;
        for (index, item) in items.iter().enumerate().skip(1) {
            for earlier in [&items[index - 1], &items[0]] {
                let is_inverted = self.precedes_where(TRUE, is_less, item, earlier)?;
                is_doubtful = self.or(is_doubtful, is_inverted)?;
            }
            if !is_stable {
                let differs = match item {
                    Value::Int(_) => {
                        self.compare(Operator::Ne, item.clone(), items[index - 1].clone())?
                    }
                    Value::Float(_) => self.differ_in_bits(item, &items[index - 1])?,
                    _ => TRUE,
                };
                let is_tie = self
                    .precedes_where(TRUE, is_less, &items[index - 1], item)
                    .and_then(|precedes| self.not(precedes))?;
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
