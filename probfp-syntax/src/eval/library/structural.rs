//! What `derive` writes, and what std has for tuples and arrays: each trait, part by part.

use crate::eval::instances::{Native, Target};
use crate::eval::list::{Buffer, List};
use crate::eval::memory::Step;
use crate::eval::value::{Case, FALSE, TRUE, Truth, Value};
use crate::eval::{Flow, Machine};
use crate::syntax::{ItemKind, Operator};
use crate::types::{Head, Ty};
use std::rc::Rc;

const EQUAL: usize = 1;

/// The label that a comparison jumps to with its answer.
const DECIDED: usize = usize::MAX;

impl Machine {
    pub(super) fn structural_native(
        &mut self,
        native: &Native,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let Some(&ty) = native.generics.first() else {
            return Ok(None);
        };
        Ok(Some(match (native.name, arguments) {
            ("clone", [value]) => self.clone_parts(value, ty)?,
            ("cloned", [value]) => self.cloned(value, ty)?,
            ("check_no_drop", []) if self.needs_drop(ty)? => {
                return self.refuse(
                    format!("std may clone and drop the parts of a `{ty}` in any order"),
                    "assign a `clone` instead",
                );
            }
            ("check_plain_clone", [])
                if self.drops.has_own_clone && !self.clones_plainly(ty, 0)? =>
            {
                return self.refuse(
                    format!("std may or may not call the `clone` of `{ty}` here"),
                    "use `repeat_with`",
                );
            }
            ("check_no_drop" | "check_plain_clone", []) => Value::Unit,
            ("check_sums_references", []) => {
                self.check_sums_references(ty).map(|()| Value::Unit)?
            }
            ("default", []) => self.default_parts(ty)?,
            ("eq", _) if native.generics.last() != Some(&ty) && ty.head == Head::Slice => {
                return self.refuse(
                    "a comparison of lists of two types cannot be analysed",
                    "compare the elements one by one",
                );
            }
            ("eq", [a, b]) => Value::Bool(self.equal_parts(a, b, ty)?),
            (name @ ("partial_cmp" | "cmp"), [a, b]) => self.order_parts(a, b, ty, name)?,
            _ => return Ok(None),
        }))
    }

    /// A closure or an iterator does not show the types of what it holds, so its clone can only be a copy.
    pub(super) fn check_is_copied(&self) -> Flow<()> {
        // Only through a pointer can the `drop` of a value that is cloned change anything.
        match self.drops.has_own_clone || self.drops.are_about && self.aliases.has_pointers() { true => self.refuse("this clones a closure or an iterator, which may hold a value with a `clone` or a `drop` of its own", "make it afresh"),
            false => Ok(()),
        }
    }

    /// Whether a clone of the type is just a copy.
    fn clones_plainly(&mut self, ty: Ty, depth: usize) -> Flow<bool> {
        let parts = match ty.head {
            Head::Data(_) if ty.family().is_some() || ty.is_std("MaybeUninit") => return Ok(true),
            Head::Array | Head::Slice => vec![ty.arguments[0]],
            Head::Tuple => ty.arguments.to_vec(),
            Head::Data(_) if ty.is_std("Adaptor") => return self.check_is_copied().map(|()| true),
            Head::Data(item) if item.krate().model.is_some() => ty.arguments.to_vec(),
            Head::Data(item) if item.derives_clone_as_copy()? => return Ok(true),
            Head::Data(item)
                if item.derives_std("Clone") && depth < 8 && !self.needs_drop(ty)? =>
            {
                (0..item.declaration()?.variants.len())
                    .flat_map(|variant| self.field_types(ty, variant))
                    .collect()
            }
            Head::Data(_) | Head::Dyn => return Ok(false),
            Head::Closure(_) => return self.check_is_copied().map(|()| true),
            _ => return Ok(true),
        };
        parts.into_iter().try_fold(true, |all, part| {
            Ok(all && self.clones_plainly(part, depth + 1)?)
        })
    }

    pub(super) fn cloned(&mut self, value: &Value, ty: Ty) -> Flow<Value> {
        match self.clones_plainly(ty, 0)? {
            true => Ok(self.with_own_buffers(value, ty)),
            false if matches!(self.std_method("Clone", "clone_from", &[ty])?, Target::Body(instance) if instance.krate.model.is_none()) => {
                self.refuse(
                    format!(
                        "`{ty}` has a `clone_from` of its own, and std may or may not call that"
                    ),
                    "clone the parts one by one",
                )
            }
            false => self
                .std_method("Clone", "clone", &[ty])
                .and_then(|clone| self.call(clone, vec![value.clone()])),
        }
    }

    /// Refuses to clone the elements of a list where std may copy them instead.
    pub(super) fn cloned_list(&mut self, list: &List, element: Ty) -> Flow<List> {
        if self.clones_plainly(element, 0)? {
            if self.owns_heap(element) {
                return Ok(list
                    .iter()
                    .map(|item| self.with_own_buffers(item, element))
                    .collect());
            }
            let mut clone = list.clone();
            clone.buffer = Buffer::fresh();
            return Ok(clone);
        }
        let clones: List = list
            .iter()
            .map(|item| self.cloned(item, element))
            .collect::<Flow<_>>()?;
        let is_copy = crate::types::Solver::concrete(crate::eval::types(), self.krate)
            .implements(element, "Copy");
        match is_copy
            && !clones
                .iter()
                .zip(list.iter())
                .all(|(clone, item)| clone.is_same(item))
        {
            true => self.refuse(
                format!("std may copy a `{element}` here or call its `clone`, and the two differ"),
                "derive `Clone`",
            ),
            false => Ok(clones),
        }
    }

    fn clone_parts(&mut self, value: &Value, ty: Ty) -> Flow<Value> {
        let fields = |machine: &mut Self, variant, fields: &[Value]| {
            fields
                .iter()
                .zip(machine.field_types(ty, variant))
                .map(|(field, ty)| machine.cloned(field, ty))
                .collect::<Flow<Vec<_>>>()
        };
        let clone = match value {
            _ if self.clones_plainly(ty, 0)? => return Ok(self.with_own_buffers(value, ty)),
            Value::List(list) => Value::List(self.cloned_list(list, ty.element().unwrap_or(ty))?),
            Value::Unit => Value::Unit,
            Value::Record(own) => Value::record(fields(self, 0, own)?),
            Value::Variants(cases) => {
                let mut clones = Vec::new();
                for case in cases.iter() {
                    let own = Value::Record(Rc::new(case.fields.clone()));
                    let cloned = self.when(case.holds, own, |machine| {
                        fields(machine, case.variant, &case.fields)
                            .map(|fields| Value::Record(Rc::new(fields)))
                    })?;
                    clones.push(Case {
                        fields: if let Value::Record(fields) = cloned {
                            Rc::unwrap_or_clone(fields)
                        } else {
                            Vec::new()
                        },
                        ..*case
                    });
                }
                Value::Variants(Rc::new(clones))
            }
            other => return self.mismatch(other, "a value that can be cloned"),
        };
        self.note_construction(ty).map(|()| clone)
    }

    fn default_parts(&mut self, ty: Ty) -> Flow<Value> {
        let default = |machine: &mut Self, ty| {
            machine
                .std_method("Default", "default", &[ty])
                .and_then(|default: Target| machine.call(default, Vec::new()))
        };
        match (ty.head, ty.arguments) {
            (Head::Array, &[element, length]) => (0..self
                .reserve(length.constant().unwrap_or(-1))?)
                .map(|_| default(self, element))
                .collect::<Flow<_>>()
                .map(Value::List),
            (Head::Data(item), _) if item.kind == ItemKind::Enum => {
                let marked = item.declaration()?.variants.iter().position(|variant| {
                    variant
                        .attributes
                        .iter()
                        .any(|attribute| attribute.is("default"))
                });
                marked
                    .map_or_else(
                        || Err(self.refusal("no variant is marked `#[default]`", "mark one")),
                        Ok,
                    )
                    .and_then(|variant| self.construct(ty, variant, Vec::new()))
            }
            (head, _) => {
                let fields = self
                    .field_types(ty, 0)
                    .into_iter()
                    .map(|field| default(self, field))
                    .collect::<Flow<Vec<_>>>()?;
                if head == Head::Tuple {
                    Ok(Value::record(fields))
                } else {
                    self.construct(ty, 0, fields)
                }
            }
        }
    }

    /// The pairs of parts that two values have, if they are one variant, with their types.
    fn pairs(
        &mut self,
        a: &Value,
        b: &Value,
        ty: Ty,
        variant: usize,
    ) -> Flow<Vec<(Value, Value, Ty)>> {
        if let Some(element) = ty.element() {
            let (a, b) = (self.list(a.clone())?, self.list(b.clone())?);
            return Ok(a
                .iter()
                .zip(b.iter())
                .map(|(a, b)| (a.clone(), b.clone(), element))
                .collect());
        }
        let types = self.field_types(ty, variant).into_iter().enumerate();
        types
            .map(|(index, ty)| {
                Ok((
                    self.part(a, Step::Field(variant, index))?,
                    self.part(b, Step::Field(variant, index))?,
                    ty,
                ))
            })
            .collect()
    }

    /// Which of a part's comparisons std calls for a tuple or a list differs between its versions.
    fn check_agrees(
        &mut self,
        whole: Ty,
        owner: &'static str,
        methods: &[&'static str],
        part: Ty,
    ) -> Flow<()> {
        if !(whole.head == Head::Tuple
            || whole.element().is_some()
            || whole.is_std("Option") && owner == "PartialOrd")
        {
            return Ok(());
        }
        // std's wrappers pass each method on.
        let is_own = |inner: &Ty| {
            matches!(inner.head, Head::Data(item) if item.krate().model.is_none())
                || inner.head == Head::Dyn
        };
        for inner in part.parts().filter(is_own) {
            let is_written = |name: &&&'static str| matches!(self.std_method(owner, name, &[inner; 2]), Ok(Target::Body(instance)) if instance.krate.model.is_none());
            if let Some(name) = methods.iter().find(is_written) {
                return self.refuse(
                    format!(
                        "`{inner}` has a `{name}` of its own, and std may or may not call that"
                    ),
                    "compare the parts one by one",
                );
            }
        }
        Ok(())
    }

    fn equal_parts(&mut self, a: &Value, b: &Value, ty: Ty) -> Flow<Truth> {
        let variants: Vec<(usize, Truth, Truth)> = match (a, b) {
            (Value::Variants(cases), Value::Variants(_)) => cases
                .iter()
                .map(|case| (case.variant, case.holds, b.is_variant(case.variant)))
                .collect(),
            (Value::List(a), Value::List(b)) if a.len() != b.len() => return Ok(FALSE),
            _ => vec![(0, TRUE, TRUE)],
        };
        let (mut any, whole) = (FALSE, ty);
        for (variant, first, second) in variants.into_iter().filter(|&(.., second)| second != FALSE)
        {
            let mut all = self.and(first, second)?;
            let mut pairs = self.pairs(a, b, ty, variant)?;
            // A derive compares the fields that look like numbers first.
            if matches!(ty.head, Head::Data(item) if item.krate().model.is_none()) {
                pairs.sort_by_key(|(.., part)| {
                    !matches!(
                        part.referent().head,
                        Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char
                    )
                });
                if pairs.len() > 1 && pairs.iter().any(|&(.., part)| self.has_own_pointer(part)) {
                    return self.refuse(
                        format!("comparing a `{ty}` may write through a pointer, in any order"),
                        "compare the fields one by one",
                    );
                }
            }
            for (a, b, ty) in pairs {
                self.check_agrees(whole, "PartialEq", &["ne"], ty)?;
                let equal = match self.std_method("PartialEq", "eq", &[ty, ty])? {
                    Target::Native(native) if native.group == "operator" => {
                        self.compare(Operator::Eq, a, b)?
                    }
                    method => self
                        .when(all, Value::Bool(FALSE), |machine| {
                            machine.call(method, vec![a, b])
                        })
                        .and_then(|equal| self.truth(&equal))?,
                };
                all = self.and(all, equal)?;
            }
            any = self.or(any, all)?;
        }
        Ok(any)
    }

    /// `cmp` or `partial_cmp`: the first parts that are not equal decide.
    fn order_parts(&mut self, a: &Value, b: &Value, ty: Ty, name: &'static str) -> Flow<Value> {
        let mut shared = vec![0];
        let last = match (a, b) {
            (Value::List(a), Value::List(b)) => [self.usize(a.len())?, self.usize(b.len())?],
            (Value::Variants(first), Value::Variants(_)) => {
                shared = first
                    .iter()
                    .filter(|case| !case.fields.is_empty() && b.case(case.variant).is_some())
                    .map(|case| case.variant)
                    .collect();
                [self.discriminant(a, ty)?, self.discriminant(b, ty)?]
            }
            _ => [self.usize(0)?; 2],
        };
        self.catch(DECIDED, |machine| {
            for variant in shared {
                let is_both = if let Value::Variants(_) = a {
                    machine.and(a.is_variant(variant), b.is_variant(variant))?
                } else {
                    TRUE
                };
                machine.when(is_both, Value::Unit, |machine| {
                    machine
                        .pairs(a, b, ty, variant)?
                        .into_iter()
                        .try_for_each(|pair| machine.decide_order(pair, ty, name))
                        .map(|()| Value::Unit)
                })?;
            }
            machine.number_order(&Value::Int(last[0]), &Value::Int(last[1]), name == "cmp")
        })
    }

    /// Leaves with the order of two parts, where they are not equal.
    fn decide_order(
        &mut self,
        (a, b, ty): (Value, Value, Ty),
        whole: Ty,
        name: &'static str,
    ) -> Flow<()> {
        self.check_agrees(whole, "PartialOrd", &["lt", "le", "gt", "ge"], ty)?;
        let method = if name == "cmp" {
            self.std_method("Ord", name, &[ty])
        } else {
            self.std_method("PartialOrd", name, &[ty, ty])
        };
        let order = self.call(method?, vec![a, b])?;
        let is_equal = match order.case(1) {
            _ if name == "cmp" => order.is_variant(EQUAL),
            Some(some) => self.and(some.holds, some.fields[0].is_variant(EQUAL))?,
            None => FALSE,
        };
        self.branch(
            is_equal,
            |_| Ok(Value::Unit),
            |machine| machine.jump(DECIDED, order),
        )
        .map(drop)
    }
}
