//! How much evaluating each core takes at least, found without evaluating it.
//!
//! Cores that each call the one before twice double in size. Each of them would else be followed
//! to the limit before it is refused.

use super::definition::Definition;
use super::sexpr::Sexpr;
use std::collections::HashMap;

/// The fewest steps for the body of each form. One that is recursive, or calls such a one, has
/// only those of the calls that end.
pub fn least_steps(forms: &[Sexpr], by_identifier: &HashMap<String, usize>) -> Vec<usize> {
    let (mut steps, mut waiting) = (vec![0usize; forms.len()], vec![0; forms.len()]);
    let mut callers = vec![Vec::new(); forms.len()];
    for (index, form) in forms.iter().enumerate() {
        let mut pending = Vec::from_iter(Definition::read(form).ok().map(|core| core.body));
        while let Some(expression) = pending.pop() {
            steps[index] += 1;
            match expression.application() {
                Some(("let" | "let*", [bindings, body])) => {
                    let bindings = bindings.list().unwrap_or_default().iter();
                    pending.extend(
                        bindings
                            .filter_map(|binding| binding.list()?.get(1))
                            .chain([body]),
                    );
                }
                Some(("!", [.., inner])) => pending.push(inner),
                Some(("array", parts)) => pending.extend(parts),
                Some(("if" | "ref" | "dim" | "size", parts)) => pending.extend(parts.first()),
                Some((
                    "digits" | "while" | "while*" | "for" | "for*" | "tensor" | "tensor*",
                    _,
                ))
                | None => {}
                Some((head, operands)) => {
                    if let Some(&callee) = by_identifier.get(head) {
                        steps[index] += forms[callee].list().map_or(0, <[_]>::len);
                        callers[callee].push(index);
                        waiting[index] += 1;
                    }
                    pending.extend(operands);
                }
            }
        }
    }
    let mut ready: Vec<usize> = (0..forms.len())
        .filter(|&index| waiting[index] == 0)
        .collect();
    while let Some(callee) = ready.pop() {
        for &caller in &callers[callee] {
            steps[caller] = steps[caller].saturating_add(steps[callee]);
            waiting[caller] -= 1;
            ready.extend((waiting[caller] == 0).then_some(caller));
        }
    }
    steps
}
