//! `keep`: under `precision`, some variables stay in their written type, with all that computes them.
//!
//! A kept value is a node of the wider format. Whatever takes it outside such a computation converts it.

use super::list::List;
use super::memory::Place;
use super::value::{Float, Value};
use super::{Flow, Instance, Machine};
use crate::syntax::ItemKind;
use crate::text::Address;
use crate::tree::{Body, Expr, Kind, Local, Pattern};
use crate::types::{Family, Head, Ty};
use probfp_runtime::Format;
use std::rc::Rc;

#[derive(Default)]
pub struct Keeping {
    /// A variable of another function than the annotated one is named `function::variable`.
    kept: Vec<String>,
    has_other_formats: bool,
    /// The annotated function, if `precision` is in force.
    home: Option<Address>,
    /// Where the kept variables are in memory.
    cells: Vec<usize>,
    /// Where the others are, if they were declared outside a kept computation, and their format.
    narrow: Vec<(usize, Format)>,
    /// The float variables that have been declared, in order.
    pub variables: Vec<String>,
    /// The declarations that are known, by their bodies and numbers.
    declared: Vec<(Address, usize)>,
}

impl Keeping {
    pub fn new(function: &'static Body, kept: Vec<String>) -> Self {
        Self {
            has_other_formats: !kept.is_empty(),
            kept,
            home: Some(Address::of(function)),
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn is_active(&self) -> bool {
        self.has_other_formats
    }

    /// Says that a value may have another format than its type does now.
    pub(super) fn convert_operands(&mut self) {
        self.has_other_formats = true;
    }

    pub fn keeps(&self, name: &str) -> bool {
        self.kept.iter().any(|kept| kept == name)
    }

    fn narrow_format(&self, cell: usize) -> Option<Format> {
        let found = self.narrow.iter().find(|(other, _)| *other == cell);
        found.map(|&(_, format)| format)
    }

    /// Forgets the variables of a frame that has ended.
    #[inline(always)]
    pub(super) fn forget_from(&mut self, base: usize) {
        if self.is_active() {
            self.cells.retain(|&cell| cell < base);
            self.narrow.retain(|&(cell, _)| cell < base);
        }
    }
}

impl Machine {
    /// Does some work without `precision`.
    pub fn as_written<T>(&mut self, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.with_precision(None, work)
    }

    fn with_precision<T>(
        &mut self,
        format: Option<Format>,
        work: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let outer = std::mem::replace(&mut self.precision.format, format);
        let result = work(self);
        self.precision.format = outer;
        result
    }

    /// A `let` statement.
    pub(super) fn declaration(
        &mut self,
        pattern: &Pattern,
        value: Option<&(Expr, usize)>,
        otherwise: Option<&Expr>,
    ) -> Flow<()> {
        match self.frame.instance {
            Some(instance) if self.keeping.home.is_some() && instance.krate.is(self.krate) => {
                self.note_variables(instance, pattern)
            }
            _ => return self.let_statement(pattern, value, otherwise),
        }
        match (pattern, value.map(|(value, _)| value)) {
            _ if !self.binds_kept(pattern) => self.let_statement(pattern, value, otherwise),
            (Pattern::Fields(..) | Pattern::Slice { .. }, Some(value))
                if otherwise.is_none()
                    && matches!(
                        value.kind,
                        Kind::Tuple(_) | Kind::Array(_) | Kind::Struct { .. }
                    ) =>
            {
                self.initialiser(pattern, value)
                    .and_then(|value| self.bind(pattern, value))
            }
            (Pattern::Bind { inner: None, .. }, _) | (_, None) => {
                self.as_written(|machine| machine.let_statement(pattern, value, otherwise))
            }
            _ => {
                self.as_written(|machine| machine.let_statement(pattern, value, otherwise))?;
                self.convert_others(pattern)
            }
        }
    }

    /// The value for a pattern. In a tuple, an array or a struct that it takes apart, each part has an initialiser of its own.
    fn initialiser(&mut self, pattern: &Pattern, value: &Expr) -> Flow<Value> {
        let values: Vec<(usize, &Expr)> = match (pattern, &value.kind) {
            _ if !self.binds_kept(pattern) => return self.eval(value),
            (Pattern::Fields(..), Kind::Tuple(all)) | (Pattern::Slice { .. }, Kind::Array(all)) => {
                all.iter().enumerate().collect()
            }
            (
                Pattern::Fields(..),
                Kind::Struct {
                    fields, rest: None, ..
                },
            ) => fields
                .iter()
                .map(|(index, field)| (*index, field))
                .collect(),
            _ => return self.as_written(|machine| machine.eval(value)),
        };
        let mut parts = vec![Value::Unset; values.len()];
        for &(index, value) in &values {
            parts[index] = self.initialiser(pattern.part(index, values.len()), value)?;
        }
        match value.kind {
            Kind::Struct { variant, .. } => self.construct(self.ty(value.typed), variant, parts),
            Kind::Array(_) => Ok(Value::List(parts.into_iter().collect())),
            _ => Ok(Value::record(parts)),
        }
    }

    /// Runs an assignment to this place.
    #[inline(always)]
    pub(super) fn assignment_to(
        &mut self,
        target: &Expr,
        assign: impl FnOnce(&mut Self) -> Flow<Value>,
    ) -> Flow<Value> {
        if self.keeping.is_active() {
            self.with_precision(self.precision_of(target), assign)
        } else {
            assign(self)
        }
    }

    /// What a variable holds when it is given this value.
    pub(super) fn bound(&mut self, local: Local, value: Value, ty: Ty) -> Flow<Value> {
        let cell = self.frame.base + local.slot;
        self.keeping.cells.retain(|&other| other != cell);
        self.keeping.narrow.retain(|&(other, _)| other != cell);
        if self.is_kept(local) {
            self.keeping.cells.push(cell);
            // What the caller lends to a parameter is that parameter's alone.
            if let Value::Mut(place) = &value
                && self.is_own_parameter(local)
            {
                self.keeping.cells.push(place.root());
            }
            return Ok(value);
        }
        if self.own_body().is_some() {
            self.keeping
                .narrow
                .extend(self.precision.format.map(|format| (cell, format)));
            self.converted(value, Some(ty))
        } else {
            Ok(value)
        }
    }

    /// The float in the format that its type has now.
    pub(super) fn at_precision(&mut self, float: Float) -> Flow<Float> {
        match self.precision.apply(float.ty) {
            // That crate's own sums are in `f32`.
            ty if matches!(ty.family, Family::Half(_))
                && self.graph.format(float.node) == Format::F32 =>
            {
                Ok(float)
            }
            ty => self.in_format(float, ty.format),
        }
    }

    /// The same for every float that a value owns. Without its type, those behind a `&` count too.
    pub(super) fn converted(&mut self, value: Value, ty: Option<Ty>) -> Flow<Value> {
        let ty = ty.map(|ty| {
            if ty.is_std("Box") {
                ty.arguments[0]
            } else {
                ty
            }
        });
        let elements = |machine: &mut Self, list: &List| -> Flow<List> {
            machine.spend(list.len() / 8)?;
            list.iter()
                .map(|item| machine.converted(item.clone(), ty.and_then(Ty::element)))
                .collect()
        };
        let fields = |machine: &mut Self, variant: usize, fields: &[Value]| -> Flow<Vec<Value>> {
            let types = ty.map_or(Vec::new(), |ty| machine.field_types(ty, variant));
            let fields = fields.iter().enumerate();
            fields
                .map(|(index, field)| machine.converted(field.clone(), types.get(index).copied()))
                .collect()
        };
        Ok(match (&value, ty.map(|ty| ty.head)) {
            (_, Some(Head::Reference(_))) => value,
            (Value::Float(float), _) => Value::Float(self.at_precision(*float)?),
            (Value::List(list), _) => Value::List(elements(self, list)?),
            (Value::Ragged(ragged), _) => {
                Value::Ragged(Rc::new((elements(self, &ragged.0)?, ragged.1)))
            }
            (Value::Record(all), None | Some(Head::Tuple | Head::Data(_))) => {
                Value::record(fields(self, 0, all)?)
            }
            (Value::Variants(cases), head)
                if head.is_none_or(
                    |head| matches!(head, Head::Data(item) if item.kind == ItemKind::Enum),
                ) =>
            {
                let mut cases = cases.to_vec();
                for case in &mut cases {
                    let converted = self.where_true(case.holds, |machine| {
                        fields(machine, case.variant, &case.fields)
                    })?;
                    case.fields = converted.unwrap_or_else(|| case.fields.clone());
                }
                Value::Variants(Rc::new(cases))
            }
            _ => value,
        })
    }

    /// What a place holds when this value is put there.
    #[inline(always)]
    pub(super) fn put_in(&mut self, place: &Place, value: Value, ty: Option<Ty>) -> Flow<Value> {
        match self.keeping.is_active() && !self.keeping.cells.contains(&place.root()) {
            true => {
                let format = self
                    .precision
                    .format
                    .or(self.keeping.narrow_format(place.root()));
                self.with_precision(format, |machine| machine.converted(value, ty))
            }
            false => Ok(value),
        }
    }

    fn is_own_parameter(&self, local: Local) -> bool {
        let is_it = |(pattern, _): &(Pattern, _)| matches!(pattern, Pattern::Bind { local: own, .. } if own.number == local.number);
        self.own_body().is_some_and(|body| {
            self.keeping.home == Some(Address::of(body)) && body.parameters.iter().any(is_it)
        })
    }

    /// Adds the float variables of a pattern to those that can be kept.
    pub fn note_variables(&mut self, instance: &Instance, pattern: &Pattern) {
        let body = instance.body;
        if let Pattern::Bind { local, typed, .. } = pattern
            && !self
                .keeping
                .declared
                .contains(&(Address::of(body), local.number))
        {
            self.keeping
                .declared
                .push((Address::of(body), local.number));
            let name = self.name_of(body, *local);
            if self.holds_native_float(instance.ty(*typed), 0)
                && !self.keeping.variables.contains(&name)
            {
                self.keeping.variables.push(name);
            }
        }
        pattern
            .parts()
            .into_iter()
            .for_each(|part| self.note_variables(instance, part));
    }

    fn holds_native_float(&self, ty: Ty, depth: usize) -> bool {
        match ty.head {
            _ if ty.family().is_some() => {
                ty.family() == Some(Family::Native) || self.precision.all_types
            }
            Head::Data(item) if item.krate().model.is_none() => {
                depth < 4
                    && self
                        .field_types(ty, 0)
                        .into_iter()
                        .any(|field| self.holds_native_float(field, depth + 1))
            }
            Head::Closure(_) | Head::Function(_) => false,
            _ => {
                !ty.is_std("Adaptor")
                    && ty
                        .arguments
                        .iter()
                        .any(|&part| self.holds_native_float(part, depth))
            }
        }
    }

    /// The running body, if it is of the user's crate.
    fn own_body(&self) -> Option<&'static Body> {
        self.frame
            .instance
            .filter(|instance| instance.krate.is(self.krate))
            .map(|instance| instance.body)
    }

    fn name_of(&self, body: &'static Body, local: Local) -> String {
        match body.variables[local.number] {
            name if self.keeping.home == Some(Address::of(body)) => name.into(),
            name => format!("{}::{name}", body.name),
        }
    }

    fn is_kept(&self, local: Local) -> bool {
        let may_be = |body: &&Body| {
            self.keeping
                .kept
                .iter()
                .any(|kept| kept.ends_with(body.variables[local.number]))
        };
        self.own_body()
            .filter(may_be)
            .is_some_and(|body| self.keeping.keeps(&self.name_of(body, local)))
    }

    fn binds_kept(&self, pattern: &Pattern) -> bool {
        self.keeping.is_active()
            && (matches!(pattern, Pattern::Bind { local, .. } if self.is_kept(*local))
                || pattern
                    .parts()
                    .into_iter()
                    .any(|part| self.binds_kept(part)))
    }

    /// Converts the variables that share a kept one's initialiser.
    fn convert_others(&mut self, pattern: &Pattern) -> Flow<()> {
        if let Pattern::Bind { local, typed, .. } = pattern {
            let (cell, ty) = (self.frame.base + local.slot, self.ty(*typed));
            self.memory[cell] = self.bound(*local, self.memory[cell].clone(), ty)?;
        }
        pattern
            .parts()
            .into_iter()
            .try_for_each(|part| self.convert_others(part))
    }

    /// The `precision` of the variable that a place lies in, perhaps behind references.
    fn precision_of(&self, place: &Expr) -> Option<Format> {
        match &place.kind {
            Kind::Field(base, _)
            | Kind::Deref(base)
            | Kind::AsSlice(base)
            | Kind::OverloadedDeref(base, _) => self.precision_of(base),
            Kind::Index(parts) | Kind::OverloadedIndex(parts, _) => self.precision_of(&parts[0]),
            Kind::Local(local) => {
                let behind = |&cell: &usize| match self.memory.get(cell) {
                    Some(Value::Alias(place) | Value::Mut(place)) if place.root() != cell => {
                        Some(place.root())
                    }
                    _ => None,
                };
                let cells =
                    || std::iter::successors(Some(self.frame.base + local.slot), behind).take(8);
                if self.is_kept(*local) || cells().any(|cell| self.keeping.cells.contains(&cell)) {
                    return None;
                }
                self.precision
                    .format
                    .or_else(|| cells().find_map(|cell| self.keeping.narrow_format(cell)))
            }
            _ => self.precision.format,
        }
    }
}
